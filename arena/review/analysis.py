"""Searches every position of a recorded game, to find what each move cost."""

from dataclasses import dataclass
from typing import Any

from arena.match.descriptions import expand, settings_of, warnings_of
from arena.match.plan import Pairing
from arena.match.progress import counting
from arena.match.runner import warn
from engine import plugins
from engine.core import Core
from engine.search.run import Focus
from games.base.errors import InputError, context
from games.base.record import Record, Turn
from games.base.rules import Rules
from games.base.state import State
from games.go import handicap
from games.go.counting import CHINESE
from games.go.state import GoState
from protocols.io.text import read_file
from protocols.records.loader import Loaded, load


@dataclass(frozen=True)
class Opinion:
    black_wins: float  # in 0..1
    line: list[int]  # the steps that the search expects


@dataclass(frozen=True)
class Reviewed:
    number: int
    turn: Turn
    state: State  # before the move
    before: Opinion
    after: Opinion

    @property
    def loss(self) -> float:
        """The mover's fall in win rate. After the search's own choice, a fall is its own error."""
        if self.turn.move == tuple(self.before.line[:1]):
            return 0
        return (self.before.black_wins - self.after.black_wins) * (1 - 2 * self.turn.player)


@dataclass(frozen=True)
class Review:
    rules: Rules[Any]
    names: tuple[str, str]
    result: str
    limit: str
    moves: list[Reviewed]

    def worst(self, count: int) -> list[Reviewed]:
        losing = [move for move in self.moves if move.loss > 0]
        return sorted(losing, key=lambda move: -move.loss)[:count]


def opinion_of(core: Core, loaded: Loaded, player: int) -> Opinion:
    state = core.record.state_for(player)
    if isinstance(state, GoState):
        stones = handicap.count_in(loaded.record, free=False)
        state = (loaded.rule_set or CHINESE).searched(state, stones, player)
    if state.over:
        return Opinion(float(state.result().winner == 0), [])
    report = core.think(state, core.settings.budget(), focus=Focus(thorough=True))
    return Opinion(1 - report.win_rate if player else report.win_rate, report.lines[0])


def review(path: str, settings: str, sims: int, seconds: float, seed: int) -> Review:
    with context(path):
        loaded = load(read_file(path), None)
        game = loaded.record
        if not game.turns:
            raise InputError("the record has no move to review")
    with context("--player"):
        pairing, notes = Pairing(game.rules.name, {}, [], 0, sims, seconds), list[str]()
        player = expand(settings, pairing, notes)
        for note in (*notes, *warnings_of(player, game.rules)):
            warn(note)
        core = Core(game.rules, settings_of(player, game.rules, sims, seconds, plugins.active()))
    core.change("search", None, {"seed": seed})
    core.load(Record(game.rules, game.start))
    movers = [*(turn.player for turn in game.turns), 1 - game.turns[-1].player]
    opinions, states = [], []
    for index in counting(len(movers), "positions"):
        opinions.append(opinion_of(core, loaded, movers[index]))
        if index < len(game.turns):
            states.append(core.record.state_for(movers[index]))
            core.record.push(game.turns[index])
    moves = [
        Reviewed(index + 1, turn, states[index], opinions[index], opinions[index + 1])
        for index, turn in enumerate(game.turns)
    ]
    limit = core.settings["limit"].values
    limits = [f"{limit['sims']} simulations"] * bool(limit["sims"])
    limits += [f"{limit['time']:g} s"] * bool(limit["time"])
    names = loaded.header.get("PB", "Black"), loaded.header.get("PW", "White")
    return Review(game.rules, names, loaded.header.get("RE"), " or ".join(limits), moves)
