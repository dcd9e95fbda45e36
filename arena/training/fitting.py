"""Fits weights so that the softmax of each position's ratings predicts the move played.

The loss is the negative log-likelihood plus DECAY·w² / 2 for each weight, which keeps a pattern
that was seen a few times near 0. It is convex, and Adagrad descends it in small batches.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from arena.progress import counting
from arena.training.examples import Example
from games.expert import SCALE, Expert, Group

EPOCHS = 8
BATCH = 256
RATE = 0.25
DECAY = 3.0

Floats = NDArray[np.float64]
Places = NDArray[np.int64]


class Batch(NamedTuple):
    features: NDArray[Any]  # a row for each move of each position
    starts: Places  # each position's first row, which is the move played
    owners: Places  # each row's position


def least_twins(group: Group) -> Places:
    """For each feature, the least that a symmetry of the board turns it into."""
    codes = least = np.arange(group.size)
    worth = {cell: group.radix**power for power, cell in enumerate(reversed(group.cells))}
    for a, b, c, d in group.symmetries:
        digits = ((codes // worth[x, y] % group.radix, x, y) for x, y in group.cells)
        image = sum(digit * worth[a * x + b * y, c * x + d * y] for digit, x, y in digits)
        least = np.minimum(least, image)
    return least


def classes_of(groups: Sequence[Group]) -> Places:
    starts = np.cumsum([0, *(group.size for group in groups)])
    return np.concatenate([least_twins(g) + s for g, s in zip(groups, starts, strict=False)])


def batches(examples: Sequence[Example], renumber: NDArray[Any]) -> Iterator[Batch]:
    for first in range(0, len(examples), BATCH):
        part = examples[first : first + BATCH]
        sizes = np.array([len(example) for example in part])
        owners = np.repeat(np.arange(len(part)), sizes)
        yield Batch(renumber[np.concatenate(part)], np.cumsum(sizes) - sizes, owners)


def probabilities(batch: Batch, weights: Floats) -> Floats:
    ratings = weights[batch.features].sum(axis=1)
    odds = np.exp(ratings - np.maximum.reduceat(ratings, batch.starts)[batch.owners])
    shares: Floats = odds / np.add.reduceat(odds, batch.starts)[batch.owners]
    return shares


def fit(examples: Sequence[Example], classes: Places, seed: int) -> Floats:
    """A weight for each feature. Only the classes that occur take part, which is much quicker."""
    seen = np.zeros(len(classes), bool)
    for example in examples:
        seen[classes[example]] = True
    renumber = np.where(seen, np.cumsum(seen), 0)[classes].astype(np.int32)
    weights, squares = np.zeros(seen.sum() + 1), np.ones(seen.sum() + 1)
    rng = np.random.default_rng(seed)
    for _ in counting(EPOCHS, "epochs"):
        for batch in batches([examples[i] for i in rng.permutation(len(examples))], renumber):
            errors = probabilities(batch, weights)
            errors[batch.starts] -= 1
            each = np.repeat(errors, batch.features.shape[1])
            pull = np.bincount(batch.features.ravel(), each, len(weights))
            gradient = pull + DECAY * len(batch.starts) / len(examples) * weights
            squares += gradient**2
            weights -= RATE * gradient / np.sqrt(squares)
    return weights[renumber]


def evaluate(examples: Sequence[Example], weights: Floats) -> dict[str, float]:
    """A move that ties with others for first place counts as its share of a hit."""
    hits = in_five = loss = 0.0
    for batch in batches(examples, np.arange(len(weights))):
        shares = probabilities(batch, weights)
        played = shares[batch.starts]
        above = np.add.reduceat((shares > played[batch.owners]).astype(int), batch.starts)
        level = np.add.reduceat((shares == played[batch.owners]).astype(int), batch.starts)
        hits += ((above == 0) / level).sum()
        in_five += np.clip((5 - above) / level, 0, 1).sum()
        loss -= np.log(played).sum()
    figures = {"accuracy": hits, "top 5": in_five, "log loss": loss}
    return {name: round(float(total) / len(examples), 4) for name, total in figures.items()}


def train(
    expert: Expert, learning: list[Example], testing: list[Example], seed: int
) -> tuple[bytes, dict[str, float]]:
    """The weights as they are stored, and how well those predict the held-out moves."""
    fitted = fit(learning, classes_of(expert.groups), seed)
    stored = np.clip(np.round(fitted * SCALE), -127, 127).astype(np.int8)
    figures: dict[str, float] = {"positions": len(learning), "held-out positions": len(testing)}
    figures |= {f"held-out {k}": v for k, v in evaluate(testing, stored / SCALE).items()}
    figures |= {f"uniform {k}": v for k, v in evaluate(testing, 0 * fitted).items()}
    return stored.tobytes(), figures
