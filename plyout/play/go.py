"""What Go needs beyond the other games: a handicap, a time to pass, and a count."""

from typing import NamedTuple

from engine.search.report import Report
from games.base.record import Record
from games.base.rules import Move
from games.go import handicap
from games.go.appearance import GoAppearance
from games.go.rules import GoRules
from games.go.scoring.ending import GoEnding
from games.go.state import GoState
from protocols.records.transcript import Outcome, by_points


class Count(NamedTuple):
    outcome: Outcome
    dead: list[str]
    owners: dict[str, int]  # of the empty points, and of those under dead stones


def outcome_of(margin: float) -> Outcome:
    return Outcome(int(margin < 0), by_points(margin)) if margin else Outcome(None)


class GoTurn:
    """The position of a record, with its handicap."""

    def __init__(self, record: Record) -> None:
        assert isinstance(record.state, GoState) and isinstance(record.rules, GoRules)
        self.state, self.rule_set = record.state, record.rules.rule_set
        self.stones = handicap.count_in(record, free=False)
        self.ending = GoEnding(self.state, self.rule_set, self.stones, self.state.player)
        # While it is too early for playouts to say how the game will end.
        self.opening_handicap = self.stones if handicap.opening_left(self.state) > 0 else 0

    def searched(self, dynamic_komi: float) -> GoState:
        stones = 0 if self.ending.invited else self.opening_handicap
        return handicap.with_dynamic_komi(self.ending.position, stones, dynamic_komi)

    def move_after(self, report: Report) -> Move:
        if not self.rule_set.removes_dead:
            return report.move
        return (self.ending.step_after(report.steps, report.win_rate),)

    def may_resign(self) -> bool:
        return not self.opening_handicap and not self.ending.is_winning()

    def count(self, appearance: GoAppearance) -> Count:
        if not self.rule_set.removes_dead:
            return Count(outcome_of(self.rule_set.margin(self.state, self.stones)), [], {})
        judgement = self.ending.judgement
        dead = {stone for chain in judgement.dead for stone in chain}
        names = {point: appearance.name(*self.state.cell_of(point)) for point in judgement.points}
        owners = {
            name: int(judgement.owners[point] < 0)
            for point, name in names.items()
            if judgement.owners[point] and (point in dead or self.state.owner(point) is None)
        }
        return Count(outcome_of(judgement.margin), [names[point] for point in sorted(dead)], owners)
