"""The rounds of a run that learns from a teacher: workers label, while this process fits."""

import math
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain, count, islice, takewhile
from pathlib import Path
from random import Random
from threading import Event

from torch import Tensor

from arena.match.plan import derive_seed
from arena.match.progress import display
from arena.match.workers import Workers
from arena.training.networks.episodes import Episode, planes_of
from arena.training.networks.examples import REUSE
from arena.training.networks.history import DONE, FIT, History, Round
from arena.training.networks.jobs import meanwhile, results_of
from arena.training.networks.labels import FOLDER
from arena.training.networks.learner import OTHER_CHOICE, VALUE_ERROR
from arena.training.networks.plot import plot
from arena.training.networks.run import HISTORY, NET, Recipe, Run
from arena.training.networks.shards import Shards
from arena.training.networks.teacher import Order, make_shard
from protocols.io.saving import write_whole, writing

# A teacher's value has none of the noise of a game's result, so it can weigh more.
WEIGHTS = {"policy": 1, "value": 4, "quality": 10, "length": 0.1, "ownership": 5, "score": 2}
# On a CPU and on a GPU: the cells of all a shard's games, which the teacher sees in one call; and
# a batch's most positions and cells.
SHARD_CELLS, BATCH, BATCH_CELLS = (6_000, 64_000), (128, 1024), (24_000, 190_000)
MOST_GAMES = 1024
# Fitting waits when it has seen each position REUSE times; labelling, until it has seen them once.
WAIT_SECONDS = 0.1
# A long run wants a lower rate than a short one. So after some steps it falls as their cube
# root, and besides, it falls to nothing over the last part of the run.
EARLY, DECAY = 1000, 0.6
# The held-out games of so many first shards are measured, by a batch each.
MEASURED = 40


class Distillation(Run):
    def __init__(self, recipe: Recipe, folder: Path, history: History, workers: Workers) -> None:
        super().__init__(recipe, folder, history, workers)
        self.learner.weights = WEIGHTS
        self.on_gpu = not recipe.device.startswith("cpu")
        self.shared = [each for each in recipe.folders if (each / HISTORY).exists()]
        self.shards = Shards([folder, *self.shared], self.rules, self.inputs, recipe.device)
        self.held_out: dict[Path, list[list[Tensor]]] = {}

    def run(self) -> None:
        rounds = self.history.rounds
        with writing(self.folder / FOLDER):
            (self.folder / FOLDER).mkdir(exist_ok=True)
        with display(round(self.recipe.seconds)) as (self.interval, self.show):
            self.read_records(each for each in self.recipe.folders if each not in self.shared)
            self.shards.find_new()
            with meanwhile(self.label) as self.labelling:
                while True:
                    if not rounds or rounds[-1].stage == DONE:
                        if self.recipe.is_spent(len(rounds), self.seconds):
                            return
                        rounds.append(Round(0, self.seconds, FIT))
                    self.fit(rounds[-1])
                    self.publish(rounds[-1])

    def games_in_shard(self, options: dict[str, str]) -> int:
        planes = planes_of(replace(self.recipe.pairing, options=options).rules())
        games = SHARD_CELLS[self.on_gpu] // (planes.height * planes.width)
        # A GPU's batch is padded to a power of two.
        return self.recipe.games or min(1 << max(games.bit_length() - 1, 1), MOST_GAMES)

    def own_shards(self) -> list[Path]:
        return [path for path in list(self.shards.known) if path.parent == self.folder / FOLDER]

    def orders(self) -> Iterator[Order]:
        """The records that have no labels yet, and then games of the teacher's own."""
        recipe, by_board = self.recipe, defaultdict[str, list[tuple[int, Episode]]](list)
        device = recipe.device if self.workers.local else "cpu"
        own = [self.shards.known[path] for path in self.own_shards()]
        done = set(chain.from_iterable(about.episodes for about in own))
        for index in range(len(self.episodes)):
            if index not in done and (episode := self.episodes[index]).actions:
                by_board[episode.options.get("size", "")].append((index, episode))
        for records in by_board.values():
            most = self.games_in_shard(options := records[0][1].options)
            for first in range(0, len(records), most):
                yield Order(0, options, 0, dict(records[first : first + most]), device)
        rng, salt = Random(derive_seed(recipe.seed, len(own))), self.history.seconds
        sizes = [{"size": size} for size in recipe.sizes] or [{}]
        for index in count():
            for size in rng.sample(sizes, len(sizes)):
                options = recipe.pairing.options | size
                seed = derive_seed(recipe.seed, index, salt, rng.random())
                yield Order(seed, options, self.games_in_shard(options), {}, device)

    def label(self, ended: Event) -> None:
        def is_wanted(_: object) -> bool:
            return not ended.is_set() and self.shards.positions <= self.learner.samples

        pairing, orders, at_once = self.recipe.pairing, self.orders(), max(self.beside_fit(), 1)
        files = [self.recipe.teacher] if self.recipe.teacher else []
        earlier = [int(path.stem) for path in self.own_shards() if path.stem.isdecimal()]
        numbers = count(max(earlier, default=0) + 1)
        while not ended.wait(WAIT_SECONDS):
            wanted = (next(orders) for _ in takewhile(is_wanted, count()))
            for shard in results_of(self.workers, make_shard, pairing, wanted, files, at_once):
                write_whole(self.folder / FOLDER / f"{next(numbers):06}.npz", shard)

    def batch_size(self, cells: int) -> int:
        return min(BATCH[self.on_gpu], max(BATCH_CELLS[self.on_gpu] // cells, 1))

    @cached_property
    def batches(self) -> Iterator[list[Tensor]]:
        rng = Random(derive_seed(self.recipe.seed, self.learner.steps))
        return self.shards.stream(self.batch_size, rng)

    def pace(self) -> float:
        """The share of the full learning rate."""
        left = 1 - self.seconds / self.recipe.seconds
        return min(max(left / DECAY, 0.01), 1) / math.cbrt(1 + self.learner.steps / EARLY)

    def fit(self, this: Round) -> None:
        learner, shards, recipe = self.learner, self.shards, self.recipe
        while self.seconds - this.began < recipe.span or not learner.steps:
            if self.labelling.done():
                self.labelling.result()
            if learner.samples >= REUSE * shards.positions:
                time.sleep(WAIT_SECONDS)
                shards.find_new()
            else:
                learner.step(next(self.batches), self.pace())
            self.note(f"{shards.positions} positions labelled, {learner.samples} samples fitted")

    def publish(self, this: Round) -> None:
        self.shards.find_new()
        for path in islice(self.shards.known, MEASURED):
            if path not in self.held_out:
                batches = self.shards.read(path, held_out=True).batches(self.batch_size, Random(0))
                self.held_out[path] = list(islice(batches, 1))
        this.losses = self.learner.measure(chain.from_iterable(self.held_out.values()))
        this.games, this.positions = self.shards.games, self.shards.positions
        self.export(this)
        this.stage, number = DONE, len(self.history.rounds)
        write_whole(self.folder / NET, self.network(number).read_bytes())
        write_whole(self.folder / "plot.png", plot(self.history))
        self.save()
        line = f"round {number}: {this.positions} positions, {this.samples} samples"
        if this.losses:
            line += f"; loss policy {this.losses['policy']:.3f}, value {this.losses['value']:.4f}"
            line += f"; the teacher's first choice {1 - this.losses[OTHER_CHOICE]:.1%}"
            line += f", its value within {this.losses[VALUE_ERROR]:.3f}"
        print(line, flush=True)
