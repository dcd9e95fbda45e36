"""Turns episodes into batches of inputs and targets. A target that is not known is NaN."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from arena.training.networks.episodes import Episode, Episodes, planes_of, usual_inputs
from engine.network.evaluator import PriorInput
from engine.network.evaluator.source import Inputs
from games.base.rules import Rules
from games.knowledge.catalog import knowledge_of

Array = NDArray[np.float32]
# A value's target is the search's own value, and this share of the next position's target.
# On a large board the share is larger, so that a target looks a step ahead for every so many cells.
LAMBDA, CELLS_A_STEP = 0.85, 12
# Positions are shuffled among about so many numbers of planes.
POOL = 30_000_000
# A game's positions share its result, so one reading of it takes only so many. On a large board
# it takes fewer, so that the pool still holds so many games.
MOST_OF_A_GAME, POOL_GAMES = 48, 320
# A batch on a large board has fewer positions: those of so many cells.
BATCH_CELLS = 24_000
# A bare result says far less of a position than a search's value does.
RESULT_WEIGHT = 0.25
# A quick game's moves are no model. They only fill in what records leave out, such as when to pass.
QUICK_WEIGHT = 0.1
# Every so many-th game is held out, and a fit sees a position so often at most.
HELD_OUT, REUSE = 20, 8
ILLEGAL = -1


class Examples(NamedTuple):
    """All for the player to move."""

    planes: Array
    priors: Array  # with no columns, in a game that has none
    policy: Array  # ILLEGAL for an action that the search would not consider
    policy_weight: Array
    value: Array
    value_weight: Array
    quality: Array  # of a win, and of a loss
    length: Array
    ownership: Array
    score: Array


def value_targets(episode: Episode, cells: int, shaped: float | None = None) -> list[float]:
    """Sutton's λ-return, cut where a stray step makes the rest of the game beside the point."""
    share = max(LAMBDA, 1 - CELLS_A_STEP / cells)
    targets, later = [], episode.result if shaped is None else shaped
    for index, value in reversed(list(enumerate(episode.values))):
        if later is None or index in episode.strays:
            later = value
        elif value is not None:
            later = value + share * (later - value)
        targets.append(math.nan if later is None else later)
    return targets[::-1]


class Reader:
    def __init__(self, rules: Rules[Any], inputs: Inputs | None = None) -> None:
        self.rules, self.inputs = rules, inputs or usual_inputs(rules)
        self.variant = lru_cache(maxsize=256)(self.make_variant)
        self.symmetries: dict[tuple[int, ...], list[Any]] = {}

    def make_variant(self, options: tuple[tuple[str, str], ...]) -> tuple[Any, ...]:
        rules = self.rules.with_options(dict(options))
        planes = planes_of(rules, self.inputs)
        if planes.shape not in self.symmetries:
            self.symmetries[planes.shape] = planes.symmetries()
        return rules, planes, self.inputs.priors and PriorInput(rules, rules.start())

    def examples_of(
        self, episode: Episode, rng: np.random.Generator | None = None, shaped: float | None = None
    ) -> Examples:
        """Its positions that have a target; with `rng`, a sample of them."""
        rules, planes, prior = self.variant(tuple(episode.options.items()))
        chosen = [index for index, policy in enumerate(episode.policies) if policy]
        cells = planes.height * planes.width
        if rng is not None:
            most = min(MOST_OF_A_GAME, 1 + POOL // (POOL_GAMES * planes.count * cells))
            chosen = sorted(rng.permutation(chosen)[:most])
        rows = {index: row for row, index in enumerate(chosen)}
        count = len(rows)
        inputs = np.zeros((count, *planes.shape), np.float32)
        priors = np.zeros((count, planes.actions if prior else 0), np.float32)
        policy = np.full((count, planes.actions), ILLEGAL, np.float32)
        signs, plies, end = np.zeros(count, np.float32), np.zeros(count, np.float32), 0
        for index, state in enumerate(episode.replay(rules, planes)):
            end = state.ply + 1
            if (row := rows.get(index)) is None:
                continue
            inputs[row], signs[row], plies[row] = planes.of(state), 1 - 2 * state.player, state.ply
            policy[row, planes.actions_of(state, state.candidate_steps())] = 0
            for action, share in episode.policies[index]:
                policy[row, action] = share
            if prior:
                priors[row] = prior.of(state)
        quality = np.full((count, 2), np.nan, np.float32)
        length = np.full(count, np.nan, np.float32) if episode.quality is None else end - plies
        if episode.quality is not None and episode.result and rules.has_quality:
            quality[np.arange(count), (signs * episode.result < 0).astype(int)] = episode.quality
        elif episode.quality is None and episode.score:
            # Go's quality is the margin's share of the board, and the score foretells it.
            margin = min(abs(episode.score) / cells, 1)
            quality[np.arange(count), (signs * episode.score < 0).astype(int)] = margin
        unknown = [np.nan] * cells * (knowledge_of(rules).ownership is not None)
        owners = np.outer(signs, np.array(episode.owners or unknown, np.float32))
        score = signs * np.float32(np.nan if episode.score is None else episode.score)
        value = signs * np.array(value_targets(episode, cells, shaped), np.float32)[chosen]
        searched = any(each is not None for each in episode.values)
        policy_weight = np.full(count, QUICK_WEIGHT if episode.quick else 1, np.float32)
        weight = np.full(count, 1 if searched else RESULT_WEIGHT, np.float32)
        return Examples(
            inputs, priors, policy, policy_weight, value, weight, quality, length, owners, score
        )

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
        for (_, height, width), group in by_shape.items():
            most = min(size, max(BATCH_CELLS // (height * width), 1))
            whole = [np.concatenate(column) for column in zip(*group, strict=True)]
            order = rng.permutation(len(whole[0]))
            for rows in np.array_split(order, max(round(len(order) / most), 1)):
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
        shaped: Sequence[float | None] = (),
    ) -> Iterator[Examples]:
        """Batches from the episodes at `indices`, in a random order, up to `most` positions.

        `shaped` has what the value is to learn in place of each episode's result."""
        parts, numbers = [], 0
        while most > 0:
            for index in rng.permutation(indices):
                result = shaped[index] if shaped else None
                parts.append(part := self.examples_of(episodes[index], rng, result))
                numbers, most = numbers + part.planes.size, most - max(len(part.value), 1)
                if numbers >= POOL or most <= 0:
                    yield from self.batches(parts, size, rng)
                    parts, numbers = [], 0
                if most <= 0:
                    break
