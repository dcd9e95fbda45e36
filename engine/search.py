"""Runs one search: prepares the tree, starts the threads, and gathers what they found."""

from collections.abc import Callable
from random import Random

from engine import view
from engine.budget import Budget
from engine.forest import Forest
from engine.kit import build_kit
from engine.parallel import TreeParallel, running
from engine.report import Report, merged, ranked
from engine.settings import Settings
from engine.simulation import Simulation
from engine.worker import Worker
from games.errors import InputError
from games.record import Record
from games.state import State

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
        self.seeds = Random(None if seed == "random" else seed)
        self.forget()

    def forget(self) -> None:
        if self.forest is not None:
            self.forest.forget()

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
        parallel = settings["parallel"]
        team: TreeParallel = parallel.methods[0].build(parallel.values["threads"])
        kits = [build_kit(settings, start) for _ in range(team.threads)]
        self.last_weight = kits[0].backup.weight_at(1)
        max_bytes = int(budget.seconds * REUSED_BYTES_A_SECOND) or 2**40
        self.reused = 0.0
        if self.options["reuse"] and forest.move_to(record, start, max_bytes):
            self.reused = sum(branch.visits for branch in self.branches())
        else:
            forest.plant(team.trees, kits[0].selection.columns, team.shared)
        forest.forget()

        def hire(kind: type[Worker], tree: int) -> Worker:
            sim = Simulation(forest.tree, budget, start, seeds.getrandbits(64))
            solver, expand = self.options["solver"], self.options["expand"]
            return kind(sim, forest.roots[tree], kits.pop(), solver, expand)

        self.workers = team.crew(hire)

    def complete(self, watch: Watcher | None) -> None:
        with running(self.workers[1:], self.budget):
            while self.workers[0].run(SLICE_SECONDS):
                if self.options["early"] and self.is_decided():
                    self.budget.stop()
                if watch is not None:
                    watch(self)
        for error in (self.budget.error, *(worker.error for worker in self.workers)):
            if error is not None:
                raise error

    def is_decided(self) -> bool:
        """Whether a timed search has too little time left for another move to catch its choice."""
        if not self.budget.seconds:
            return False
        if len(view.steps_of(self.forest.tree, self.forest.roots[0])) == 1:
            return True
        done = self.simulations() * self.last_weight
        to_come = done * (self.budget.seconds / self.budget.elapsed - 1)
        if to_come > done + self.reused:
            return False
        branches = ranked(self.branches(), self.options["final"])
        rival = max((other.visits for other in branches[1:] if other.verdict != -1), default=0)
        return bool(branches) and branches[0].visits - rival > to_come

    def simulations(self) -> int:
        return sum(worker.counts().simulations for worker in self.workers)

    def branches(self) -> list[view.Branch]:
        return merged([view.branches(self.forest.tree, root) for root in self.forest.roots])

    def report(self) -> Report:
        branches = ranked(self.branches(), self.options["final"])
        # A line for the best branch, and for the others if it takes one to name their moves.
        lines = [
            [branch.step, *view.main_line(self.forest.tree, branch.ref)]
            for branch in (branches if self.start.compound else branches[:1])
        ]
        counts = [worker.counts() for worker in self.workers]
        return Report(
            start=self.start,
            branches=branches,
            lines=lines or [self.start.candidate_steps()[:1]],
            simulations=sum(count.simulations for count in counts),
            seconds=self.budget.elapsed,
            nodes=sum(count.nodes for count in counts),
            depth=max(count.depth for count in counts),
            reused=self.reused,
            memory=self.forest.tree.size,
        )
