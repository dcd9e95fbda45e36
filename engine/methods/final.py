"""`set_search final` and `variety`: how the root's moves are ranked, to choose the one to play."""

import math
from collections.abc import Callable, Sequence
from operator import attrgetter
from random import Random

from engine.tree.view import Branch

# `lcb` takes this many standard errors off, for the widest spread that rewards in -1..1 can have.
CONFIDENCE = 1.96

FINAL_CHOICES: dict[str, Callable[[Branch], tuple[float, float]]] = {
    "visits": attrgetter("visits", "total"),
    "value": lambda branch: (mean(branch), branch.visits),
    "lcb": lambda branch: (mean(branch) - margin(branch), branch.visits),
}


def mean(branch: Branch) -> float:
    """The mean reward after shaping, as selection sees it."""
    return branch.total / branch.visits


def margin(branch: Branch) -> float:
    return CONFIDENCE * branch.unit / math.sqrt(branch.visits)


def varied(branches: Sequence[Branch], variety: float, rng: Random) -> Branch:
    """The first branch, or another whose mean is no lower. A proof leaves no choice.

    They are drawn by a power of their visits, since few make a mean unsure.
    """
    best = branches[0]
    if best.verdict is not None:
        return best
    near = [each for each in branches if each.verdict is None and mean(each) >= mean(best)]
    weights = [min(each.visits / best.visits, 1) ** (0.2 / variety) for each in near]
    return rng.choices(near, weights)[0]
