"""Learns all of a game's weights: the priors, and then the playouts."""

from typing import Any

from arena.training.patterns import PARTS, fitting, policy_gradient
from arena.training.patterns.examples import Game
from games.base.rules import Rules
from games.knowledge import PlayoutPolicy, weights
from games.knowledge.catalog import knowledge_of, weights_of


def learn_weights(
    rules: Rules[Any], games: list[Game], seed: int, playouts: int, only: str | None
) -> tuple[weights.Weights, dict[str, float]]:
    """With `only`, the other part is the built-in one."""
    learned, figures = {}, dict[str, float]()
    for part, learner in zip(PARTS, knowledge_of(rules).move_models(), strict=False):
        model = learner.groups
        if only not in (None, part):
            learned[model] = weights_of(rules)[model]
        elif isinstance(learner, PlayoutPolicy) and learner.learns_by_gradient:
            learned[model], own = policy_gradient.train(learner, games, playouts, seed)
            figures |= own
        elif part == "priors":
            learned[model], figures = fitting.train(learner, games, seed)
        else:
            learned[model], own = fitting.train(learner, games, seed)
            figures |= {f"playouts' {name}": own[name] for name in own if "held-out" in name}
    return learned, figures
