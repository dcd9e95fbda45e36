"""The figure that stands for a pairing in a table or a plot: a share of games, or a return."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from arena.match.plan import RETURN, Pairing
from arena.match.summary import Summary
from arena.reports.run import Cell, Run


@dataclass(frozen=True)
class Measure:
    name: str
    field: str  # of a Summary
    is_share: bool = False

    @property
    def axis(self) -> str:
        return f"{self.name}{', %' * self.is_share} (95% interval)"

    def of(self, summary: Summary) -> list[float]:
        """With the ends of its interval, in the axis's units. What is not known is NaN."""
        ends = vars(summary.estimate(self.field)).values()
        factor = 100 if self.is_share else 1
        return [math.nan if end is None or not summary.games else factor * end for end in ends]

    def even(self, summary: Summary) -> float:
        """Likewise, between equals."""
        return math.nan if self is MEAN else 100 * summary.even


MEAN, DIFFERENCE = Measure("return", "mean"), Measure("difference in return", "difference")


def measure_of(pairings: Sequence[Pairing]) -> Measure:
    """Of pairings that are all measured by returns, or none."""
    if (metrics := {pairing.metric for pairing in pairings}) == {RETURN}:
        return DIFFERENCE if all(pairing.takes_turns for pairing in pairings) else MEAN
    return Measure(metrics.pop() if len(metrics) == 1 else "share of games", "value", True)


def panels(run: Run) -> list[tuple[str, Measure, list[Cell]]]:
    """The run's groups, each split if it has both shares and returns."""
    found: dict[tuple[str, bool, bool], list[Cell]] = {}
    for cell in run.cells:
        key = cell[0].group, cell[0].metric == RETURN, cell[0].takes_turns
        found.setdefault(key, []).append(cell)
    return [(key[0], measure_of([p for p, _ in cells]), cells) for key, cells in found.items()]
