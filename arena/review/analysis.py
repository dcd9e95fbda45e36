"""Searches every position of a recorded game, to find what each move cost."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from arena.match.descriptions import expand, settings_of, warnings_of
from arena.match.plan import Pairing
from arena.match.progress import counting
from arena.match.runner import warn
from engine import plugins
from engine.core import Core
from engine.search.run import Focus
from games.appearances import appearance_of
from games.base.record import Record, Turn
from games.base.rules import Move, Rules
from games.base.state import CHANCE, State
from games.drawing.appearance import Appearance, score_text
from games.go import handicap
from games.go.rules import GoRules
from games.go.state import GoState
from games.hex.state import SWAP
from games.registry import GAMES, make_or_load_rules
from games.support.errors import InputError, context
from games.support.keys import BUILT_IN, show
from protocols.common.commands import game_of
from protocols.common.outlook import Outlook, outlook_of, return_of
from protocols.io.text import read_file
from protocols.records.dialects import has_swap
from protocols.records.game_names import GAME_NUMBERS
from protocols.records.header import Header
from protocols.records.loader import Loaded, Terms, load
from protocols.records.syntax import Property, escaped
from protocols.records.transcript import is_json, read_transcript

# Each keeps its position, and a position of Go keeps all those before it.
MAX_MOVES = 2000
# Every review says this, as a page and as a record.
SIGNATURE = "Each position was searched for"
# In choosing the worst moves, a point of Go counts as this much win rate.
POINT_WORTH = 0.02


@dataclass(frozen=True)
class Opinion:
    black_wins: float  # the first player's win rate, in 0..1
    line: list[Move]  # what the search expects
    outlook: Outlook | None = None  # in Go
    total: float | None = (
        None  # with scores, in place of a win rate: the mover's, so far and to come
    )


@dataclass(frozen=True)
class Reviewed:
    number: int
    turn: Turn
    state: State  # before the move
    before: Opinion
    after: Opinion

    def fall(self, before: float, after: float) -> float:
        """The mover's, of a figure of Black's. After the search's choice, it is the search's."""
        if [self.turn.move] == self.before.line[:1]:
            return 0
        return (before - after) * (1 - 2 * self.turn.player)

    @property
    def loss(self) -> float:
        """Of win rate; or, with scores, in the game's own units."""
        if self.before.total is not None and self.after.total is not None:
            return self.before.total - self.after.total
        return self.fall(self.before.black_wins, self.after.black_wins)

    @property
    def points_lost(self) -> float:
        before, after = self.before.outlook, self.after.outlook
        return self.fall(before.lead, after.lead) if before and after else 0

    @property
    def cost(self) -> float:
        """Points tell a mistake in a game whose win rate has no room left to fall."""
        return self.loss + POINT_WORTH * self.points_lost


@dataclass(frozen=True)
class Review:
    rules: Rules[Any]
    names: tuple[str, str]
    result: str
    limit: str
    judge: str  # what valued the positions
    moves: list[Reviewed]
    loaded: Loaded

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
        has_rolls = len(self.moves) < len(self.loaded.record.turns)
        rolls = " A move is judged before the roll that follows it." * has_rolls
        return (
            f"{SIGNATURE} {self.limit}{terms}. The {figures} are those of {self.judge}, "
            f"so a small fall may be noise.{rolls}"
        )

    def worst(self, count: int) -> list[Reviewed]:
        losing = [move for move in self.moves if move.cost > 0]
        return sorted(losing, key=lambda move: -move.cost)[:count]


def judge_of(core: Core) -> str:
    if (source := core.settings.evaluator()) is None or source.mix == 1:
        return "Plyout's playouts"
    name = source.name
    if file := core.settings["evaluator"].values.get("file"):
        name = "Plyout's network" if file == BUILT_IN else f"the network {Path(file).name}"
    plays_out = source.mix or (isinstance(core.rules, GoRules) and not core.predicts_score())
    return f"{name} and of playouts" if plays_out else name


def opinion_of(core: Core, loaded: Loaded, player: int, only: tuple[int, ...] = ()) -> Opinion:
    """Of the first steps in `only`, or else of all."""
    state = core.record.state_for(player)
    if isinstance(state, GoState) and isinstance(core.rules, GoRules):
        stones = handicap.count_in(loaded.record, free=False)
        state = core.rules.rule_set.searched(state, stones, player)
    if state.over:
        count = Outlook(state.area_lead() - state.komi, {}) if isinstance(state, GoState) else None
        return Opinion({0: 1.0, None: 0.5}.get(state.result().winner, 0.0), [], count)
    budget = core.settings.at_full_strength().budget()
    report = core.think(state, budget, focus=Focus(ownership=True, thorough=True, only=only))
    line = [move for _, move in report.variation]
    black_wins = 1 - report.win_rate if player else report.win_rate
    expected, scores = return_of(report), core.rules.scores(state)
    total = None if expected is None or scores is None else scores[player] + expected
    return Opinion(black_wins, line, outlook_of(report), total)


def weighed(core: Core, loaded: Loaded, turn: Turn, opinion: Opinion) -> tuple[Opinion, Opinion]:
    """The search's choice and the move played, each searched alone from the position before them.

    The next position would show the dice's luck too, or another player's score.
    """
    if (choice := opinion.line[0]) == turn.move:
        return opinion, opinion
    best, played = (opinion_of(core, loaded, turn.player, move) for move in (choice, turn.move))
    return best, played


def load_json(content: bytes, game: str | None) -> Loaded:
    """Plyout's own record, as if it were SGF."""
    known = make_or_load_rules(*game_of(game)) if game else None
    transcript = read_transcript(content, known)
    record, outcome = transcript.record, transcript.outcome
    if known and known.name != record.rules.name:
        raise InputError(f"it is a record of {record.rules.name}, not of {known.name}")
    if record.state.players > 2:
        raise InputError("a game of more than two players is not reviewed")
    texts = dict(zip(("PB", "PW"), transcript.names, strict=False))
    texts["RE"] = outcome.in_words(appearance_of(record.rules).sides) if outcome else ""
    if record.state.over and (scores := record.rules.scores(record.state)):
        texts["RE"] = f"a score of {' to '.join(map(score_text, scores))}"
    header = Header(
        [Property(name, escaped(text), 0) for name, text in texts.items()], is_sgf=False
    )
    return Loaded(record, header, [*range(1, len(record.turns) + 1)], {}, transcript.notes, {})


def read_game(path: str, game: str | None, terms: Terms) -> Loaded:
    with context(path):
        content = read_file(path)
        loaded = (
            load_json(content, game)
            if is_json(content)
            else load(content, None, game=game, given=terms, with_variations=True)
        )
        if not (moves := sum(turn.player != CHANCE for turn in loaded.record.turns)):
            raise InputError("the record has no move to review")
        if moves > MAX_MOVES:
            raise InputError(f"a game of more than {MAX_MOVES} moves is not reviewed")
        if terms != Terms() and loaded.record.rules.name != "go":
            raise InputError(f"--komi and --rules are for go, not for {loaded.record.rules.name}")
    for note in loaded.notes:
        warn(f"{path}: {note}")
    return loaded


def last_mover(game: Record) -> int:
    """In Go and Hex, a record may give the turn away after its last move."""
    return 1 - game.turns[-1].player if game.rules.name in GAME_NUMBERS else game.state.player


def reviewed_moves(core: Core, loaded: Loaded) -> list[Reviewed]:
    """The players' moves. The opinion after one serves as that before the next, where it can."""
    game, moves = loaded.record, []
    core.load(record := game.rewound())
    movers = [*(turn.player for turn in game.turns), last_mover(game)]
    known: Opinion | None = None
    for index in counting(len(game.turns), "moves"):
        if (turn := game.turns[index]).player == CHANCE:
            record.push(turn)
            continue
        state, only = record.state_for(turn.player), tuple[int, ...]()
        if index == 1 and has_swap(loaded.header) and loaded.numbers[1] > 2:
            # The players have swapped sides, so the first stone met a choice that the second lacks.
            known, only = None, tuple(step for step in state.legal_steps() if step != SWAP)
        before = known or opinion_of(core, loaded, turn.player, only)
        if before.total is not None or movers[index + 1] == CHANCE:
            before, after = weighed(core, loaded, turn, before)
            record.push(turn)
            known = None
        else:
            # A move is judged by the position that it made, before any stone is set up in that.
            setup = record.setups.pop(index + 1, None)
            record.push(turn)
            player = movers[index + 1] if setup is None else record.state.player
            known = after = opinion_of(core, loaded, player)
            if setup is not None:
                record.set_up(setup)
                known = None
        moves.append(Reviewed(loaded.numbers[index], turn, state, before, after))
    return moves


def review(loaded: Loaded, settings: str, sims: int, seconds: float, seed: int) -> Review:
    game = loaded.record
    with context("--player"):
        options = {key: show(value) for key, value in game.rules.options.items()}
        pairing, notes = Pairing(game.rules.source, options, [], 0, sims, seconds), list[str]()
        player = expand(settings, pairing, notes)
        for note in (*notes, *warnings_of(player, game.rules)):
            warn(note)
        core = Core(game.rules, settings_of(player, game.rules, sims, seconds, plugins.active()))
    core.change("search", None, {"seed": seed})
    moves = reviewed_moves(core, loaded)
    limit = core.settings["limit"].values
    limits = [f"{limit['sims']} simulations"] * bool(limit["sims"])
    limits += [f"{limit['time']:g} s"] * bool(limit["time"])
    sides = appearance_of(game.rules).sides
    names = loaded.header.get("PB", sides[0]), loaded.header.get("PW", sides[-1])
    result = loaded.header.get("RE")
    return Review(game.rules, names, result, " or ".join(limits), judge_of(core), moves, loaded)
