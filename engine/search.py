"""Runs one search: prepares the tree, starts the threads, and gathers what they found."""

import math
import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from random import Random

from engine import view
from engine.budget import Budget
from engine.forest import Forest
from engine.kit import build_kit
from engine.report import Report, ranked
from engine.settings import Settings
from engine.simulation import Simulation
from engine.worker import Worker
from games.errors import InputError
from games.record import Record
from games.state import State

DEFAULT_SECONDS = 2.0
# The calling thread comes back to Python this often: for signals, reports and the early stop.
SLICE_SECONDS = 0.01
# A timed search keeps as much of the old tree as a slow machine copies in a fifth of its time.
REUSED_BYTES_A_SECOND = 100e6

Watcher = Callable[["Run"], None]


class Search:
    """The settings, and what lasts between searches: the tree and the stream of seeds."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.forest: Forest | None = None
        self.reseed()

    def configure(self, settings: Settings) -> None:
        before, self.settings = self.settings, settings
        if before.rules is not settings.rules or any(
            before[name] != settings[name] for name in settings.resolved if name != "limit"
        ):
            self.forget()
        if before["limit"].values["memory"] != settings["limit"].values["memory"]:
            self.forest = None

    def reseed(self) -> None:
        seed = self.settings["search"].values["seed"]
        self.seeds = Random(secrets.randbits(64) if seed == "random" else seed)
        self.forget()

    def forget(self) -> None:
        if self.forest is not None:
            self.forest.forget()

    def budget(self, clock_seconds: float | None = None, depth: int = 0) -> Budget:
        """The limits of the settings, within what a clock allows."""
        limit = self.settings["limit"].values
        seconds = limit["time"]
        if clock_seconds is not None:
            seconds = min(seconds or math.inf, clock_seconds)
        elif not limit["sims"]:
            seconds = seconds or DEFAULT_SECONDS
        return Budget(limit["sims"], seconds, depth)

    def run(
        self, record: Record, state: State, budget: Budget, watch: Watcher | None = None
    ) -> Report:
        """Search `state`, which is the record's position, though perhaps with another to move."""
        if state.over:
            raise InputError("the game is over")
        if self.forest is None:
            self.forest = Forest(self.settings["limit"].values["memory"])
        run = Run(self.settings, self.forest, record, state.copy(), budget, self.seeds)
        run.complete(watch)
        self.forest.origin = run.start, len(record.turns)
        return run.report()


class Run:
    """One search, from its first simulation to its last."""

    def __init__(
        self,
        settings: Settings,
        forest: Forest,
        record: Record,
        start: State,
        budget: Budget,
        seeds: Random,
    ) -> None:
        self.settings, self.forest, self.start, self.budget = settings, forest, start, budget
        self.options = settings["search"].values
        threads = settings["parallel"].values["threads"]
        kits = [build_kit(settings, start) for _ in range(threads)]
        max_bytes = int(budget.seconds * REUSED_BYTES_A_SECOND) or 2**40
        if not (self.options["reuse"] and forest.move_to(record, start, max_bytes)):
            forest.plant(1, kits[0].selection.columns, threads > 1)
        forest.forget()
        self.reused = sum(branch.visits for branch in self.branches())
        self.backup = kits[0].backup
        self.workers = [
            Worker(
                Simulation(forest.tree, start, seeds.getrandbits(64)),
                forest.roots[0],
                budget,
                kit,
                self.options["solver"],
                self.options["expand"],
            )
            for kit in kits
        ]

    def complete(self, watch: Watcher | None) -> None:
        with running(self.workers[1:], self.budget):
            while self.workers[0].run(SLICE_SECONDS):
                if self.options["early"] and self.is_decided():
                    self.budget.stop()
                if watch is not None:
                    watch(self)

    def is_decided(self) -> bool:
        """Whether a timed search has too little time left to change its favourite."""
        if not self.budget.seconds or self.options["final"] != "visits":
            return False
        tree, root = self.forest.tree, self.forest.roots[0]
        if len(view.steps_of(tree, root)) == 1:
            return True
        to_come = self.simulations() * (self.budget.seconds / self.budget.elapsed - 1)
        return view.visit_lead(tree, root) > to_come * self.backup.weight_at(1)

    def simulations(self) -> int:
        return sum(worker.simulations for worker in self.workers)

    def branches(self) -> list[view.Branch]:
        return view.branches(self.forest.tree, self.forest.roots[0])

    def report(self) -> Report:
        branches = ranked(self.branches(), self.options["final"])
        if branches:
            line = [branches[0].step, *view.main_line(self.forest.tree, branches[0].ref)]
        else:
            line = self.start.candidate_steps()[:1]
        return Report(
            start=self.start,
            branches=branches,
            line=line,
            simulations=self.simulations(),
            seconds=self.budget.elapsed,
            nodes=sum(worker.nodes for worker in self.workers),
            depth=max(worker.depth for worker in self.workers),
            reused=self.reused,
            memory=self.forest.tree.size,
        )


@contextmanager
def running(workers: list[Worker], budget: Budget) -> Iterator[None]:
    """Run workers on threads of their own, and see them all finish whatever happens."""
    threads = []
    try:
        for worker in workers:
            thread = threading.Thread(target=worker.run, args=(math.inf,), daemon=True)
            thread.start()
            threads.append(thread)
        yield
    finally:
        budget.stop()
        for thread in threads:
            thread.join()
