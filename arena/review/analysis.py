"""Reviews the main line of a record's file."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from arena.match.descriptions import expand, settings_of, warnings_of
from arena.match.plan import Pairing
from arena.match.progress import counting
from arena.match.runner import warn
from arena.review.annotated import Annotator
from arena.review.judge import SECOND_EFFORT, Judge, Reviewed, cases_in
from engine import plugins
from engine.core import Core
from games.appearances import appearance_of
from games.base.rules import Rules
from games.drawing.appearance import Appearance, score_text
from games.go.rules import GoRules
from games.registry import GAMES, make_or_load_rules
from games.support.errors import InputError, context
from games.support.keys import BUILT_IN, Integer, show
from protocols.common.commands import game_of
from protocols.io.text import read_file
from protocols.records.files import games_in, write_transcript
from protocols.records.loader import Terms
from protocols.records.transcript import Transcript

# Every review says this, as a page and as a record.
SIGNATURE = "Each position was searched for"


@dataclass(frozen=True)
class Review:
    transcript: Transcript
    limit: str
    judge: str  # what valued the positions
    moves: list[Reviewed]

    @property
    def rules(self) -> Rules[Any]:
        return self.transcript.rules

    @property
    def result(self) -> str:
        end, outcome = self.transcript.record.state, self.transcript.outcome
        if end.over and (scores := self.rules.scores(end)):
            return f"a score of {' to '.join(map(score_text, scores))}"
        return outcome.in_words(self.appearance.sides) if outcome else ""

    @cached_property
    def appearance(self) -> Appearance:
        return appearance_of(self.rules)

    @property
    def has_leads(self) -> bool:
        return isinstance(self.rules, GoRules)

    @property
    def has_scores(self) -> bool:
        return self.moves[0].before.total is not None

    @property
    def method(self) -> str:
        terms = ""
        if isinstance(self.rules, GoRules):
            terms = f", with {self.rules.rule_set.title} rules and komi {show(self.rules.komi)}"
        elif self.rules.name in GAMES and self.rules.options.get("swap"):
            terms = ", with the swap rule"
        figures = "win rates and leads" if self.has_leads else "win rates"
        figures = "expected totals" if self.has_scores else figures
        rolls = " A move is judged before the roll that follows it."
        rolls *= any(move.case.after.awaits_roll for move in self.moves)
        return (
            f"{SIGNATURE} {self.limit}{terms}, and {SECOND_EFFORT} times as long around a move "
            f"that seemed bad. The {figures} are those of {self.judge}, so a small fall may be "
            f"noise.{rolls}"
        )

    def worst(self, count: int) -> list[Reviewed]:
        mistakes = (move for move in self.moves if move.is_mistake)
        return sorted(mistakes, key=lambda move: -move.cost)[:count]

    def annotated(self) -> bytes:
        """The record in its own format. This changes its tree."""
        annotator, root = Annotator(self.transcript.notation, self.appearance), self.transcript.root
        notes = "".join(f" About the record: {note}." for note in self.transcript.notes)
        annotator.note(root, self.moves[0].before, after=f". {self.method}{notes}".rstrip("."))
        for move in self.moves:
            annotator.annotate(move)
        return write_transcript(self.transcript)


def judge_of(core: Core) -> str:
    if (source := core.settings.evaluator()) is None or source.mix == 1:
        return "Plyout's playouts"
    name = source.name
    if file := core.settings["evaluator"].values.get("file"):
        name = "Plyout's network" if file == BUILT_IN else f"the network {Path(file).name}"
    plays_out = source.mix or (isinstance(core.rules, GoRules) and not core.predicts_score())
    return f"{name} and of playouts" if plays_out else name


def read_game(path: str, number: int | None, game: str | None, terms: Terms) -> Transcript:
    with context(path):
        known = make_or_load_rules(*game_of(game)) if game else None
        games = games_in(read_file(path), known, known.name if known else None, terms)
        place: int = Integer(1, len(games)).parse("--number", number or 1)
        transcript = games[place - 1].read()
        name = transcript.rules.name
        if known and known.name != name:
            raise InputError(f"it is a record of {name}, not of {known.name}")
        if terms != Terms() and name != "go":
            raise InputError(f"--komi and --rules are for go, not for {name}")
    several = f"it has {len(games)} games, and the first is reviewed; --number chooses another"
    for note in transcript.notes + [several] * (len(games) > 1 and not number):
        warn(f"{path}: {note}")
    return transcript


def review(game: Transcript, settings: str, sims: int, seconds: float, seed: int) -> Review:
    cases = cases_in(game.notation, game.root.main_line())
    with context("--player"):
        options = {key: show(value) for key, value in game.rules.options.items()}
        pairing, notes = Pairing(game.rules.source, options, [], 0, sims, seconds), list[str]()
        player = expand(settings, pairing, notes)
        for note in (*notes, *warnings_of(player, game.rules)):
            warn(note)
        core = Core(game.rules, settings_of(player, game.rules, sims, seconds, plugins.active()))
    core.change("search", None, {"seed": seed})
    moves = list(Judge(core).review(cases[at] for at in counting(len(cases), "moves")))
    limit = core.settings["limit"].values
    limits = [f"{limit['sims']} simulations"] * bool(limit["sims"])
    limits += [f"{limit['time']:g} s"] * bool(limit["time"])
    return Review(game, " or ".join(limits), judge_of(core), moves)
