"""Learns all of a game's weights: the priors, and then the playouts."""

from typing import Any

from arena.training import PARTS
from arena.training import fitting
from arena.training import policy_gradient
from arena.training.examples import Game
from games.knowledge import weights
from games.knowledge.playout_policy import Reflex
from games.base.rules import Rules


def train_all(
    rules: Rules[Any], games: list[Game], seed: int, playouts: int, only: str | None
) -> tuple[weights.Weights, dict[str, float]]:
    """With `only`, the other part is the built-in one."""
    learned, figures = {}, dict[str, float]()
    for part, learner in zip(PARTS, rules.learners(), strict=False):
        model = learner.groups
        if only not in (None, part):
            built_in = weights.load(weights.built_in(rules.name), rules.name, rules.models)
            learned[model] = built_in[model]
        elif isinstance(learner, Reflex) and learner.practises:
            learned[model], own = practice.train(learner, games, playouts, seed)
            figures |= own
        elif part == "priors":
            learned[model], figures = fitting.train(learner, games, seed)
        else:
            learned[model], own = fitting.train(learner, games, seed)
            figures |= {f"playouts' {name}": own[name] for name in own if "held-out" in name}
    return learned, figures
