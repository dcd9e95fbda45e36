"""Runs one search: prepares the tree, starts the threads, and gathers what they found."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import cycle
from random import Random

from engine.methods.final import varied
from engine.methods.parallel import Parallelism
from engine.methods.prune.base import Confined
from engine.methods.prune.solving import WithSolver
from engine.methods.prune.weakening import Weakening
from engine.methods.reward.base import Reward
from engine.methods.selection.amaf import WithAmaf
from engine.methods.selection.gumbel import Gumbel
from engine.search import evaluation
from engine.search.batched import BatchWorker
from engine.search.method_set import MethodSet, build_methods
from engine.search.ownership import OwnershipStats
from engine.search.ownership_recorder import OwnershipRecorder
from engine.search.report import Report, doubt_among, merged, ranked
from engine.search.shutdown import stopped_at_exit
from engine.search.threads import make_workers, running
from engine.search.worker import Worker
from engine.settings.current import Settings
from engine.settings.levels import Level
from engine.settings.table import GUIDED
from engine.simulation.budget import Budget
from engine.simulation.simulation import Simulation
from engine.tree import view
from engine.tree.forest import Forest
from games.base.record import Record
from games.base.state import State
from games.knowledge.catalog import knowledge_of, solver_of
from games.knowledge.solver import Solver
from games.support.errors import InputError

# The calling thread comes back to Python this often: for signals, reports and the early stop.
SLICE_SECONDS = 0.01
# A timed search keeps as much of the old tree as a slow machine copies in a fifth of its time.
REUSED_BYTES_A_SECOND = 100e6
# A low level passes only if a search of all its moves, with so many simulations, does too.
PASS_SIMULATIONS = 200

Watcher = Callable[["Run"], None]


@dataclass(frozen=True)
class Focus:
    """What a search is wanted for, beyond a move."""

    lines: int = 1  # how many of the best moves get a variation
    ownership: bool = False  # whether to gather ownership and scores, in a game that has them
    thorough: bool = False  # whether to go on when the choice is already certain
    only: tuple[int, ...] = ()  # legal first steps, each once, in place of the usual ones
    level: Level | None = None  # a low one, which overlooks some moves
    amaf: bool = False  # whether to leave the preset's network out, for the sake of AMAF values


class Search:
    """The settings, and what lasts between searches: the tree, seeds, rewards, solver, cache."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.forest: Forest | None = None
        # For each player and reward, the threads' in their last search of this game. A low level
        # may play with another reward than it analyses with.
        self.rewards: dict[tuple[int, str], list[Reward]] = {}
        self.foreign = False  # whether the tree is of other settings, such as a low level's
        self.solver: Solver | None = None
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
        self.rewards, self.solver, self.evaluators = {}, None, evaluation.Evaluators()
        if self.forest is not None:
            self.forest.forget()

    def run(
        self,
        record: Record,
        state: State,
        budget: Budget,
        watch: Watcher | None = None,
        focus: Focus | None = None,
    ) -> Report:
        """Search `state`, which is the record's position, though perhaps with another to move.

        The level applies to the choice of a move, and not to analysis: a search that is thorough,
        or whose budget the level did not cap.
        """
        if state.over:
            raise InputError("the game is over")
        focus, level = focus or Focus(), self.settings.level
        if level is None or focus.thorough or not 0 < budget.simulations <= level.simulations:
            settings = self.settings.without_network if focus.amaf else self.settings
            return self.search(settings, record, state, budget, watch, focus)
        search = partial(self.search, self.settings.for_level, record, state)
        report = search(budget, watch, replace(focus, level=level))
        if report.lines[0][0] == state.pass_step and len(report.branches) > 1:
            allowed = self.settings["limit"].values["sims"] or PASS_SIMULATIONS
            longer = Budget(max(budget.simulations, min(allowed, PASS_SIMULATIONS)))
            second = search(longer, partial(watch_within, budget, watch), focus)
            simulations = report.simulations + second.simulations
            report = replace(second, simulations=simulations, seconds=budget.elapsed)
        return replace(report, weakened=True)

    def next_solver(self, settings: Settings) -> Solver | None:
        if not settings["prune"].values.get("solve"):
            return None
        if self.solver is None or not settings["search"].values["reuse"]:
            self.solver = solver_of(settings.rules)
        return self.solver

    def search(
        self,
        settings: Settings,
        record: Record,
        state: State,
        budget: Budget,
        watch: Watcher | None,
        focus: Focus,
    ) -> Report:
        if self.forest is None:
            self.forest = Forest(self.settings["limit"].values["memory"])
        was_foreign, self.foreign = self.foreign, settings is not self.settings
        if focus.only or was_foreign or self.foreign:
            self.forest.forget()
        lasting = self.next_solver(settings), self.evaluators
        run = Run(settings, self.forest, record, state.copy(), budget, self.seeds, focus, *lasting)
        whose = state.player, settings["reward"].name
        for reward, earlier in zip(run.rewards, self.rewards.get(whose, ()), strict=False):
            reward.inherit(earlier)
        self.rewards[whose] = run.rewards
        run.complete(watch)
        if not focus.only:
            self.forest.origin = run.start, len(record.turns)
        is_analysis = focus.thorough or not (budget.simulations or budget.seconds)
        return run.report(None if is_analysis else self.seeds)


def watch_within(budget: Budget, watch: Watcher | None, run: "Run") -> None:
    """End a second search when the first one's time is up, or it is told to stop."""
    if watch is not None:
        watch(run)
    if budget.spent():
        run.budget.stop()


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
        focus: Focus,
        solver: Solver | None = None,
        evaluators: evaluation.Evaluators | None = None,
    ) -> None:
        self.evaluators = evaluators or evaluation.Evaluators()
        self.settings, self.forest, self.start, self.budget = settings, forest, start, budget
        self.options, self.focus = settings["search"].values, focus
        self.recorders: list[OwnershipRecorder] = []
        parallel = settings["parallel"]
        parallelism: Parallelism = parallel.methods[0].build(parallel.values["threads"])
        self.source = settings.evaluator()
        if self.source is not None:
            parallelism = evaluation.sharing(parallelism, self.source)
        method_sets = [build_methods(settings, start) for _ in range(parallelism.threads)]
        self.rewards = [methods.reward for methods in method_sets]
        method_sets = [self.focused(methods) for methods in method_sets]
        self.keeps_amaf = isinstance(method_sets[0].selection, WithAmaf)
        self.solving: WithSolver | None = None
        if solver is not None and (wait := solver.begin(start)) < math.inf:
            # The last methods are the calling thread's.
            inner, part = method_sets[-1].selection, settings["prune"].values["solve"]
            self.solving = WithSolver(start, inner, solver, wait, part, budget)
            method_sets[-1] = method_sets[-1]._replace(selection=self.solving)
        self.last_weight = method_sets[0].backup.weight_at(1)
        max_bytes = int(budget.seconds * REUSED_BYTES_A_SECOND) or 2**40
        self.reused = 0.0
        if self.options["reuse"] and forest.move_to(record, start, max_bytes):
            self.reused = sum(branch.visits for branch in self.branches())
        else:
            forest.reset(parallelism.trees, method_sets[0].selection.columns, parallelism.shared)
        forest.forget()
        self.guides = [methods.guide for methods in reversed(method_sets)]
        self.workers = self.make_workers(parallelism, method_sets, seeds)
        if settings["selection"].name in GUIDED:
            seed, share = seeds.getrandbits(64), -(-budget.simulations // parallelism.threads)
            for guide, root in zip(self.guides, cycle(forest.roots), strict=False):
                assert guide is not None
                guide.begin(view.steps_of(forest.tree, root), seed, share)

    def make_workers(
        self, parallelism: Parallelism, method_sets: list[MethodSet], seeds: Random
    ) -> list[Worker]:
        rules, forest, threads = self.settings.rules, self.forest, parallelism.threads
        evaluators = self.source and self.evaluators.make(
            self.source, rules, self.start, bool(self.recorders), threads
        )

        def make_worker(kind: type[Worker], tree: int) -> Worker:
            sim = Simulation(forest.tree, self.budget, self.start, seeds.getrandbits(64))
            solver, expand = self.options["solver"], self.options["expand"]
            parts = sim, forest.roots[tree], method_sets.pop(), solver, expand
            return BatchWorker(*parts, evaluators.pop()) if evaluators else kind(*parts)

        return make_workers(parallelism, make_worker)

    def focused(self, methods: MethodSet) -> MethodSet:
        if (level := self.focus.level) is not None:
            prior = None if methods.guide is None else methods.guide.prior
            pruner = Weakening(self.start, methods.pruner, prior, level.sight, level.shunned)
            methods = methods._replace(pruner=pruner)
        if self.focus.only:
            methods = methods._replace(pruner=Confined(methods.pruner, self.focus.only))
        if self.focus.ownership and (ownership := knowledge_of(self.settings.rules).ownership):
            cells = evaluation.cell_steps(self.settings.rules) if self.source else []
            self.recorders.append(OwnershipRecorder(self.start, methods.reward, ownership(), cells))
            methods = methods._replace(reward=self.recorders[-1])
        return methods

    def complete(self, watch: Watcher | None) -> None:
        # Gumbel's last two moves have equal visits, so those do not tell which is chosen.
        by_visits = not isinstance(self.guides[0], Gumbel)
        may_stop_early = self.options["early"] and by_visits and not self.focus.thorough
        began = self.budget.elapsed
        # If the root's evaluation used the time up, only the first worker can end without another.
        others = [] if self.source and self.budget.spent() else self.workers[1:]
        with stopped_at_exit(self.budget), running(others, self.budget):
            while self.workers[0].run(SLICE_SECONDS):
                if self.has_had_its_time() or (may_stop_early and self.is_decided(began)):
                    self.budget.stop()
                if watch is not None:
                    watch(self)
        for error in (self.budget.error, *(worker.error for worker in self.workers)):
            if error is not None:
                raise error
        if self.source is not None:
            evaluation.warn_of_unused(self.workers, self.settings, self.source)

    def has_had_its_time(self) -> bool:
        """On a clock, a clear choice gets half of the usual time, and the closest gets the most."""
        least, elapsed = self.budget.usual / 2, self.budget.elapsed
        if not 0 < least < elapsed:
            return False
        doubt = doubt_among(ranked(self.branches(), self.options["final"]))
        return elapsed >= least + doubt * (self.budget.seconds - least)

    def is_decided(self, began: float) -> bool:
        """Whether a timed search has too little time left for another move to catch its choice."""
        if not self.budget.seconds:
            return False
        if len(view.steps_of(self.forest.tree, self.forest.roots[0])) == 1:
            return True
        if self.solving is not None and self.solving.wants_time:
            return False
        done = self.simulations() * self.last_weight
        elapsed = self.budget.elapsed
        to_come = done * (self.budget.seconds - elapsed) / (elapsed - began)
        if to_come > done + self.reused:
            return False
        branches = ranked(self.branches(), self.options["final"])
        rival = max((other.visits for other in branches[1:] if other.verdict != -1), default=0)
        return bool(branches) and branches[0].visits - rival > to_come

    def simulations(self) -> int:
        return sum(worker.counts().simulations for worker in self.workers)

    def branches(self) -> list[view.Branch]:
        return merged([view.branches(self.forest.tree, root) for root in self.forest.roots])

    def report(self, rng: Random | None = None) -> Report:
        """With `rng`, a move that is nearly as good as the best may come first."""
        tree, guide = self.forest.tree, self.guides[0]
        finalists, policy = list[int](), dict[int, float]()
        if isinstance(guide, Gumbel):
            finalists, policy = guide.conclusion(tree, self.forest.roots[0])
        branches = ranked(self.branches(), self.options["final"], finalists)
        if rng and self.options["variety"] and branches:
            # To pass or not is no matter of taste.
            moves = [branch for branch in branches if branch.step != self.start.pass_step]
            if moves[:1] == branches[:1]:
                first = varied(moves, self.options["variety"], rng)
                branches.sort(key=lambda branch: branch is not first)
        # A line for the best branches, and for the others if it takes one to name their moves.
        lines = [
            [branch.step, *view.main_line(tree, branch.ref)]
            for branch in (branches if self.start.compound else branches[: self.focus.lines])
        ]
        counts = [worker.counts() for worker in self.workers]
        return Report(
            start=self.start,
            branches=branches,
            lines=lines or [[(self.focus.only or self.start.candidate_steps())[0]]],
            simulations=sum(count.simulations for count in counts),
            seconds=self.budget.elapsed,
            nodes=sum(count.nodes for count in counts),
            depth=max(count.depth for count in counts),
            reused=self.reused,
            memory=tree.size,
            columns=view.extra_columns(tree, self.forest.roots[0]),
            keeps_amaf=self.keeps_amaf,
            prior_column=None if guide is None else guide.column,
            improved_policy=policy,
            ownership=OwnershipStats(self.recorders, self.start.player) if self.recorders else None,
        )
