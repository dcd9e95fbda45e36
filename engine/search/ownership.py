"""Who owns what, and by how much a move leads, over the simulations of all threads."""

import math
from collections.abc import Sequence

from engine.search.ownership_recorder import Margins, OwnershipRecorder


def added(parts: Sequence[Margins]) -> Margins:
    return Margins(*map(sum, zip(Margins(0, 0, 0), *parts, strict=True)))


class OwnershipStats:
    """Every figure is from the side of `player`."""

    def __init__(self, recorders: Sequence[OwnershipRecorder], player: int) -> None:
        self.sign = 1 - 2 * player
        self.margins = [recorder.margins() for recorder in recorders]
        self.overall = added([sums for thread in self.margins for sums in thread.values()])
        self.totals = [recorder.owner_totals() for recorder in recorders]

    def owner(self, step: int) -> float:
        mean = sum(totals[step] for totals in self.totals) / max(self.overall.playouts, 1)
        return max(-1.0, min(self.sign * mean, 1.0))

    def lead_after(self, step: int) -> tuple[float, float]:
        """The mean margin and its deviation; the whole search's for a step that it did not try."""
        own = [thread[step] for thread in self.margins if step in thread]
        playouts, total, squares = added(own) if own else self.overall
        mean = total / max(playouts, 1)
        return self.sign * mean, math.sqrt(max(squares / max(playouts, 1) - mean * mean, 0))
