"""Turns episodes into batches of inputs and targets. A target that is not known is NaN."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from arena.networks.episodes import Episode, Episodes, planes_of
from engine.methods.evaluator.prior_input import PriorInput
from games.base.rules import Rules
from games.knowledge.catalog import knowledge_of

Array = NDArray[np.float32]
# A value's target is the search's own value, and this share of the next position's target.
LAMBDA = 0.85
# Positions are shuffled among about so many numbers of planes.
POOL = 30_000_000
ILLEGAL = -1


class Examples(NamedTuple):
    """All for the player to move."""

    planes: Array
    priors: Array  # with no columns, in a game that has none
    policy: Array  # ILLEGAL for an action that the search would not consider
    value: Array
    quality: Array  # of a win, and of a loss
    length: Array
    ownership: Array
    score: Array


def value_targets(episode: Episode) -> list[float]:
    """Sutton's λ-return, cut where a stray step makes the rest of the game beside the point."""
    targets, later = [], episode.result
    for index, value in reversed(list(enumerate(episode.values))):
        if later is None or index in episode.strays:
            later = value
        elif value is not None:
            later = value + LAMBDA * (later - value)
        targets.append(math.nan if later is None else later)
    return targets[::-1]


class Reader:
    def __init__(self, rules: Rules[Any]) -> None:
        self.rules = rules
        self.variant = lru_cache(maxsize=256)(self.make_variant)
        self.symmetries: dict[tuple[int, ...], list[Any]] = {}

    def make_variant(self, options: tuple[tuple[str, str], ...]) -> tuple[Any, ...]:
        rules = self.rules.with_options(dict(options))
        planes = planes_of(rules)
        if planes.shape not in self.symmetries:
            self.symmetries[planes.shape] = planes.symmetries()
        return rules, planes, knowledge_of(rules).prior and PriorInput(rules, rules.start())

    def examples_of(self, episode: Episode) -> Examples:
        rules, planes, prior = self.variant(tuple(episode.options.items()))
        count, cells = len(episode.actions), planes.height * planes.width
        inputs = np.zeros((count, *planes.shape), np.float32)
        priors = np.zeros((count, planes.actions if prior else 0), np.float32)
        policy = np.full((count, planes.actions), ILLEGAL, np.float32)
        signs, plies = np.zeros(count, np.float32), np.zeros(count, np.float32)
        for row, (state, steps) in enumerate(episode.replay(rules, planes)):
            inputs[row], signs[row], plies[row] = planes.of(state), 1 - 2 * state.player, state.ply
            policy[row, list(steps)] = 0
            for action, share in episode.policies[row]:
                policy[row, action] = share
            if prior:
                priors[row] = prior.of(state)
        quality, length = (
            np.full((count, 2), np.nan, np.float32),
            np.full(count, np.nan, np.float32),
        )
        if episode.quality is not None:
            length = plies[-1] + 1 - plies
            if episode.result:
                quality[np.arange(count), (signs * episode.result < 0).astype(int)] = (
                    episode.quality
                )
        owners = np.array(
            episode.owners or [np.nan] * cells * (knowledge_of(rules).ownership is not None), "f"
        )
        score = signs * np.float32(np.nan if episode.score is None else episode.score)
        value = signs * np.array(value_targets(episode), np.float32)
        found = inputs, priors, policy, value, quality, length, np.outer(signs, owners), score
        wanted = np.array([bool(each) for each in episode.policies], bool)
        return Examples(*(part[wanted] for part in found))

    def turned(self, examples: Examples, rng: np.random.Generator) -> Examples:
        """Under one of the symmetries. A cell's ownership moves as its first action does."""
        choices = self.symmetries[examples.planes.shape[1:]]
        cells, actions = choices[rng.integers(len(choices))]
        count, area = len(examples.value), examples.ownership.shape[1]
        return examples._replace(
            planes=examples.planes.reshape(count, -1).take(cells, 1).reshape(examples.planes.shape),
            priors=examples.priors.take(actions[: examples.priors.shape[1]], 1),
            policy=examples.policy.take(actions, 1),
            ownership=examples.ownership.take(actions[:area], 1),
        )

    def batches(self, parts: list[Examples], size: int, rng: np.random.Generator) -> list[Examples]:
        """Each of one size of board."""
        by_shape, found = defaultdict(list), []
        for part in parts:
            by_shape[part.planes.shape[1:]].append(part)
        for group in by_shape.values():
            whole = [np.concatenate(column) for column in zip(*group, strict=True)]
            order = rng.permutation(len(whole[0]))
            for rows in np.array_split(order, max(round(len(order) / size), 1)):
                found.append(Examples(*(column[rows] for column in whole)))
        return [
            self.turned(found[i], rng) for i in rng.permutation(len(found)) if len(found[i].value)
        ]

    def stream(
        self,
        episodes: Episodes,
        indices: Sequence[int],
        size: int,
        most: int,
        rng: np.random.Generator,
    ) -> Iterator[Examples]:
        """Batches from the episodes at `indices`, in a random order, up to `most` positions."""
        parts, numbers = [], 0
        while most > 0:
            for index in rng.permutation(indices):
                parts.append(part := self.examples_of(episodes[index]))
                numbers, most = numbers + part.planes.size, most - max(len(part.value), 1)
                if numbers >= POOL or most <= 0:
                    yield from self.batches(parts, size, rng)
                    parts, numbers = [], 0
                if most <= 0:
                    break
