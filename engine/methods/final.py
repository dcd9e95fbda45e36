"""`set_search final`: how the root's moves are ranked, to choose the one to play."""

import math
from collections.abc import Callable
from operator import attrgetter

from engine.tree.view import Branch

# `lcb` takes this many standard errors off, for the widest spread that rewards in -1..1 can have.
CONFIDENCE = 1.96

FINAL_CHOICES: dict[str, Callable[[Branch], tuple[float, float]]] = {
    "visits": attrgetter("visits", "total"),
    "value": lambda branch: (mean(branch), branch.visits),
    "lcb": lambda branch: (mean(branch) - CONFIDENCE / math.sqrt(branch.visits), branch.visits),
}


def mean(branch: Branch) -> float:
    """The mean reward after shaping, as selection sees it."""
    return branch.total / branch.visits
