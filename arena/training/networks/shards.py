"""Turns shards of labels into batches, on the device that fits them."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random
from typing import Any

import torch
from torch import Tensor

from arena.training.networks import examples
from arena.training.networks.episodes import planes_of
from arena.training.networks.labels import (
    FOLDER,
    ILLEGAL,
    OWNED,
    STEPS,
    About,
    read_about,
    read_labels,
)
from engine.network.evaluator.source import Inputs
from games.base.rules import Rules
from games.support.errors import InputError

# Batches come from so many shards in turn.
OPEN = 32


class Shard:
    """One part of it: the games that are fitted, or those that are held out."""

    def __init__(
        self, path: Path, about: About, rules: Rules[Any], device: str, held_out: bool
    ) -> None:
        planes = planes_of(rules.with_options(about.options), about.inputs)
        labels = read_labels(path)
        self.shape, self.has_policy, self.device = planes.shape, about.has_policy, device
        self.cells = planes.height * planes.width
        chosen = (labels.game % examples.HELD_OUT == 1) == held_out
        self.columns = [torch.from_numpy(column[chosen]).to(device) for column in labels[:-1]]
        self.symmetries = [
            [torch.from_numpy(indices).to(device) for indices in pair]
            for pair in planes.symmetries()
        ]
        self.bits = torch.tensor([128 >> bit for bit in range(8)], dtype=torch.uint8, device=device)

    def __len__(self) -> int:
        return len(self.columns[0])

    def examples(self, rows: Tensor, symmetry: int) -> list[Tensor]:
        """The fields of `Examples`. A cell's ownership moves as its first action does."""
        low, high, codes, priors, policy, value, quality, length, owners, score = (
            column[rows] for column in self.columns
        )
        cells, actions = self.symmetries[symmetry]
        if codes.shape[2] == math.ceil(self.cells / 8):
            is_high = (codes[..., None] & self.bits).flatten(2)[..., : self.cells] > 0
            planes = torch.where(is_high, high[..., None], low[..., None])
        else:
            planes = torch.lerp(low[..., None], high[..., None], codes / 255)
        illegal = (policy := policy[:, actions]) == ILLEGAL
        shares = (policy / -STEPS).masked_fill(illegal, -math.inf).softmax(1)
        if owners.shape[1]:
            owners = owners[:, actions[: self.cells]] / OWNED
        else:
            owners = value.new_full((len(rows), self.cells), math.nan)
        ones = torch.ones_like(value)
        return [
            planes.flatten(1)[:, cells].view(-1, *self.shape),
            priors[:, actions[: priors.shape[1]]].float(),
            shares.masked_fill(illegal, examples.ILLEGAL), ones * self.has_policy,
            value, ones, quality, length, owners, score,
        ]  # fmt: skip

    def batches(self, size: Callable[[int], int], rng: Random) -> Iterator[list[Tensor]]:
        """One pass. `size` gives a batch's from the board's cells; cuDNN wants them all alike."""
        seeded = torch.Generator().manual_seed(rng.getrandbits(63))
        order = torch.randperm(len(self), generator=seeded)
        most = size(self.cells)
        for rows in order.to(self.device)[: len(self) // most * most or None].split(most):
            if len(rows):
                yield self.examples(rows, rng.randrange(len(self.symmetries)))


class Shards:
    """Those in some folders, which may gain more at any time."""

    def __init__(
        self, folders: Sequence[Path], rules: Rules[Any], inputs: Inputs, device: str
    ) -> None:
        self.folders, self.rules, self.inputs, self.device = folders, rules, inputs, device
        self.known: dict[Path, About] = {}
        self.unread: list[Path] = []
        self.positions = self.games = 0

    def find_new(self) -> None:
        for folder in self.folders:
            for path in sorted(set((folder / FOLDER).glob("*.npz")) - self.known.keys()):
                about = read_about(path)
                if (about.game, about.inputs) != (self.rules.name, self.inputs):
                    raise InputError(f"{path} has labels for another game, or for other inputs")
                self.known[path] = about
                self.unread.append(path)
                self.positions += about.positions
                self.games += about.games

    def read(self, path: Path, held_out: bool = False) -> Shard:
        return Shard(path, self.known[path], self.rules, self.device, held_out)

    def following(self, rng: Random) -> Path:
        """None is read again before all have been read."""
        self.find_new()
        self.unread = self.unread or list(self.known)
        return self.unread.pop(rng.randrange(len(self.unread)))

    def stream(self, size: Callable[[int], int], rng: Random) -> Iterator[list[Tensor]]:
        """Without end. The next shard is read while the open ones are fitted."""
        passes: list[Iterator[list[Tensor]]] = []
        with ThreadPoolExecutor(1) as reader:
            coming = reader.submit(self.read, self.following(rng))
            while True:
                if not passes or (len(passes) < OPEN and coming.done()):
                    passes.append(coming.result().batches(size, rng))
                    coming = reader.submit(self.read, self.following(rng))
                if (batch := next(chosen := rng.choice(passes), None)) is None:
                    passes.remove(chosen)
                else:
                    yield batch
