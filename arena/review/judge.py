"""What each move of a line cost, and which of them are mistakes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from engine.core import Core
from engine.search.run import Focus, Watcher
from engine.simulation import Budget
from games.base.record import Record, Turn
from games.base.rules import Move
from games.base.state import CHANCE, State
from games.go import handicap
from games.go.rules import GoRules
from games.go.state import GoState
from games.support.errors import InputError
from protocols.common.outlook import Outlook, outlook_of, return_of
from protocols.records.notation import Notation
from protocols.records.tree import Node

# Each keeps its position, and a position of Go keeps all those before it.
MAX_MOVES = 2000
# A mistake loses this much win rate, with a point of Go as 0.02 of it; or this share of a total.
MISTAKE, POINT_WORTH, SHARE_OF_TOTAL = 0.1, 0.02, 0.05
# A move that seems to lose half as much is searched again, so many times as long.
SECOND_EFFORT = 4


class Case(NamedTuple):
    """A player's move in a record."""

    number: int
    parent: Node
    node: Node
    turn: Turn
    before: Record
    after: Record

    @property
    def state(self) -> State:
        return self.before.state_for(self.turn.player)


def cases_in(notation: Notation, line: Sequence[Node]) -> list[Case]:
    if notation.start.players > 2:
        raise InputError("a game of more than two players is not reviewed")
    walk, cases, number, turns = notation.walk(), list[Case](), 0, 0
    walk.enter(line[0])
    for parent, node in pairwise(line):
        turn, number = notation.turn(walk.record.state, node), number + node.is_move
        before = walk.position() if turn and turn.player != CHANCE else None
        walk.enter(node)
        turns += turn is not None
        if turn and before:
            cases.append(Case(number, parent, node, turn, before, walk.position()))
        if len(cases) > MAX_MOVES:
            raise InputError(f"a game of more than {MAX_MOVES} moves is not reviewed")
    # A handicap may be written as moves.
    if not (cases := cases[turns - len(walk.position().turns) :]):
        raise InputError("the record has no move to review")
    return cases


@dataclass(frozen=True)
class Opinion:
    black_wins: float  # the first player's win rate, in 0..1
    line: list[Move]  # what the search expects
    outlook: Outlook | None = None  # in Go
    total: float | None = None  # with scores, for the win rate: the mover's, so far and to come


@dataclass(frozen=True)
class Reviewed:
    case: Case
    before: Opinion
    after: Opinion
    is_mistake: bool = False

    def fall(self, before: float, after: float) -> float:
        """The mover's, of a figure of Black's. After the search's choice, it is the search's."""
        if [self.case.turn.move] == self.before.line[:1]:
            return 0
        return (before - after) * (1 - 2 * self.case.turn.player)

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

    def costs(self, share: float) -> bool:
        """Whether it loses more than this share of what a mistake does."""
        total = self.before.total
        return self.cost > share * (MISTAKE if total is None else SHARE_OF_TOTAL * abs(total))


class Judge:
    def __init__(self, core: Core, watch: Watcher | None = None) -> None:
        self.core, self.watch = core, watch

    def opinion(self, record: Record, player: int, effort: int, only: Move = ()) -> Opinion:
        """Of the move `only`, or else of all."""
        core, state = self.core, record.state_for(player)
        core.load(record)
        if isinstance(state, GoState) and isinstance(core.rules, GoRules):
            stones = handicap.count_in(record, free=False)
            state = core.rules.rule_set.searched(state, stones, player)
        if state.over:
            count = (
                Outlook(state.area_lead() - state.komi, {}) if isinstance(state, GoState) else None
            )
            return Opinion({0: 1.0, None: 0.5}.get(state.result().winner, 0.0), [], count)
        usual = core.settings.at_full_strength().budget()
        budget = Budget(effort * usual.simulations, effort * usual.seconds)
        focus = Focus(ownership=True, thorough=True, only=only)
        report = core.think(state, budget, self.watch, focus)
        line = [move for _, move in report.variation]
        black_wins = 1 - report.win_rate if player else report.win_rate
        expected, scores = return_of(report), core.rules.scores(state)
        total = None if expected is None or scores is None else scores[player] + expected
        return Opinion(black_wins, line, outlook_of(report), total)

    def look(self, case: Case, effort: int, known: Opinion | None = None) -> Reviewed:
        """Where the next position would show the dice's luck too, or another player's score, the
        search's choice and the move played are each searched alone from the position before."""
        player, played = case.turn
        before = known or self.opinion(case.before, player, effort)
        if before.total is None and not case.after.awaits_roll:
            return Reviewed(case, before, self.opinion(case.after, case.after.state.player, effort))
        if (choice := before.line[0]) == played:
            return Reviewed(case, before, before)
        best, own = (self.opinion(case.before, player, effort, move) for move in (choice, played))
        return Reviewed(case, best, own)

    def review(self, cases: Iterable[Case]) -> Iterator[Reviewed]:
        """The opinion after one move serves as that before the next, where it can."""
        last: Reviewed | None = None
        for case in cases:
            goes_on = (
                last is not None
                and last.case.node is case.parent
                and last.case.after.state.player == case.turn.player
                and last.after.total is None
            )
            last = self.look(case, 1, last.after if last and goes_on else None)
            if last.costs(1 / 2):
                last = self.look(case, SECOND_EFFORT)
                last = replace(last, is_mistake=last.costs(1))
            yield last
