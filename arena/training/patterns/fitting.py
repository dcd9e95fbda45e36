"""Fits weights so that the softmax of each position's ratings predicts the move played.

The loss is the negative log-likelihood plus DECAY·w² / 2 for each weight, which keeps a pattern
that was seen a few times near 0. It is convex, and Adagrad descends it in small batches. They are
made afresh in each epoch, so any number of games fits in memory.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from arena.training.patterns.examples import Example, Game, choices_in, shuffled, split
from arena.training.patterns.vocabulary import Floats, Integers, Vocabulary
from games.knowledge import MoveModel
from games.support.errors import InputError

# A small collection is read again, until about so many positions have been seen.
POSITIONS = 400_000
MAX_EPOCHS = 6
BATCH = 256
RATE = 0.25
DECAY = 2.0


class Batch(NamedTuple):
    features: Integers  # a row for each move of each position
    starts: NDArray[np.int64]  # each position's first row, which is the move played
    owners: NDArray[np.int64]  # each row's position


def batches(examples: Iterable[Example]) -> Iterator[Batch]:
    stream = iter(examples)
    while part := list(islice(stream, BATCH)):
        sizes = np.array([len(example) for example in part])
        owners = np.repeat(np.arange(len(part)), sizes)
        yield Batch(np.concatenate(part), np.cumsum(sizes) - sizes, owners)


def probabilities(batch: Batch, weights: Floats) -> Floats:
    """`weights` has one for each of the batch's features."""
    ratings = np.einsum("ij->i", weights)
    odds = np.exp(ratings - np.maximum.reduceat(ratings, batch.starts)[batch.owners])
    shares: Floats = odds / np.add.reduceat(odds, batch.starts)[batch.owners]
    return shares


class Fit:
    def __init__(self, vocabulary: Vocabulary, positions: int) -> None:
        self.vocabulary, self.positions = vocabulary, positions
        self.weights = np.zeros(vocabulary.size, np.float32)
        self.squares = np.ones(vocabulary.size, np.float32)

    def learn(self, batch: Batch, is_new: bool) -> None:
        """A large pattern is admitted after its batch, so the plays that chose it do not count."""
        numbers = self.vocabulary.numbers_of(batch.features).astype(np.intp)
        errors = probabilities(batch, self.weights.take(numbers, mode="clip"))
        errors[batch.starts] -= 1
        pull = np.bincount(numbers.ravel(), np.repeat(errors, numbers.shape[1]), len(self.weights))
        gradient = pull.astype(np.float32)
        gradient += DECAY * len(batch.starts) / self.positions * self.weights
        gradient[0] = 0
        self.squares += gradient**2
        self.weights -= RATE * gradient / np.sqrt(self.squares)
        if is_new:
            self.vocabulary.notice(batch.features[batch.starts])
            more = 0, self.vocabulary.size - len(self.weights)
            self.weights = np.pad(self.weights, more)
            self.squares = np.pad(self.squares, more, constant_values=1)


def evaluate(
    examples: Iterable[Example], vocabulary: Vocabulary, weights: Floats
) -> dict[str, float]:
    """A move that ties with others for first place counts as its share of a hit."""
    totals, positions = np.zeros(6), 0
    for batch in batches(examples):
        shares = probabilities(batch, weights.take(vocabulary.numbers_of(batch.features)))
        played, moves = shares[batch.starts], np.bincount(batch.owners)
        above = np.add.reduceat((shares > played[batch.owners]).astype(int), batch.starts)
        level = np.add.reduceat((shares == played[batch.owners]).astype(int), batch.starts)
        learned = (above == 0) / level, np.clip((5 - above) / level, 0, 1), -np.log(played)
        uniform = 1 / moves, np.minimum(5 / moves, 1), np.log(moves)
        totals += np.sum([*learned, *uniform], axis=1)
        positions += len(moves)
    if not positions:
        raise InputError("the held-out games have no move that the search would consider")
    kinds, measures = ("held-out", "uniform"), ("accuracy", "top 5", "log loss")
    names = [f"{kind} {measure}" for kind in kinds for measure in measures]
    means = (totals / positions).round(4).tolist()
    return {"held-out positions": positions, **dict(zip(names, means, strict=True))}


def train(model: MoveModel, games: list[Game], seed: int) -> tuple[bytes, dict[str, float]]:
    """The weights as they are stored, and how well those predict the held-out moves."""
    rng = Random(seed)
    learning, testing = split(games, rng)
    positions = sum(map(choices_in, learning))
    fit = Fit(Vocabulary(model.groups), positions)
    epochs = min(max(POSITIONS // positions, 1), MAX_EPOCHS)
    for epoch in range(epochs):
        for batch in batches(shuffled(learning, model, rng, f"games, epoch {epoch + 1}/{epochs}")):
            fit.learn(batch, is_new=epoch == 0)
    stored, weights = fit.vocabulary.pack(fit.weights)
    figures = evaluate(shuffled(testing, model, rng, "games held out"), fit.vocabulary, weights)
    return stored, {"positions": positions, **figures}
