"""Who owns what, and by how much a move leads, over the simulations of all threads."""

import math
from collections.abc import Sequence
from functools import cached_property

from engine.search.worker import Margins, OwnershipRecorder


def added(parts: Sequence[Margins]) -> Margins:
    return Margins(*map(sum, zip(Margins(0, 0, 0), *parts, strict=True)))


def mean_and_deviation(count: float, total: float, squares: float) -> tuple[float, float]:
    mean = total / max(count, 1)
    return mean, math.sqrt(max(squares / max(count, 1) - mean * mean, 0))


class OwnershipStats:
    """Every figure is from the side of `player`, and is of the simulations that began with a step.
    For None, and for a step that the search did not try, it is of all of them."""

    def __init__(self, recorders: Sequence[OwnershipRecorder], player: int) -> None:
        self.recorders, self.sign = recorders, 1 - 2 * player
        self.margins = [recorder.margins() for recorder in recorders]
        self.overall = added([sums for thread in self.margins for sums in thread.values()])

    def owners_after(self, first: int | None) -> list[tuple[float, float]]:
        """At each point's step, its mean owner in -1..1 and the deviation."""
        tried = any(first in thread for thread in self.margins)
        parts = [recorder.owners_after(first if tried else None) for recorder in self.recorders]
        count = sum(part.playouts for part in parts)
        totals = map(sum, zip(*(part.totals for part in parts), strict=True))
        squares = map(sum, zip(*(part.squares for part in parts), strict=True))
        figures = (mean_and_deviation(count, *sums) for sums in zip(totals, squares, strict=True))
        return [(max(-1.0, min(self.sign * mean, 1.0)), min(sd, 1.0)) for mean, sd in figures]

    def owner(self, step: int) -> float:
        return self.owners[step][0]

    @cached_property
    def owners(self) -> list[tuple[float, float]]:
        return self.owners_after(None)

    def lead_after(self, first: int | None) -> tuple[float, float]:
        """The mean margin and its deviation."""
        own = [thread[first] for thread in self.margins if first is not None and first in thread]
        mean, deviation = mean_and_deviation(*(added(own) if own else self.overall))
        return self.sign * mean, deviation
