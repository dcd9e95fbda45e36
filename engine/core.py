"""The engine as a protocol sees it: one game, its settings, and a search over them."""

import math
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from engine.network.evaluator import Evaluator, Leaves
from engine.search.report import Report
from engine.search.run import Focus, Watcher
from engine.search.search import Search
from engine.settings.current import Settings, displacement
from engine.simulation import Budget
from games.base.record import Record
from games.base.rules import Rules
from games.base.state import State
from games.knowledge.catalog import knowledge_of
from games.support.errors import InputError, SearchWarning
from games.support.keys import Values

# Enough to expand a node and to value a leaf under any usual setting.
REHEARSAL_SIMULATIONS, REHEARSAL_SECONDS = 8, 1.0
REHEARSAL_ROLLS = 100  # with which a game may open
ESTIMATE_SIMULATIONS = 32


class Core:
    def __init__(self, rules: Rules[Any], settings: Settings | None = None) -> None:
        self.record = Record(rules)
        self.search = Search(settings or Settings(rules))
        self.last: Report | None = None
        self.grown: Report | None = None  # the last search or pondering, whichever was later
        self.simulations = 0  # of every `think` so far
        self.last_settings = self.settings  # those of the last search
        self.prepared: Settings | None = None  # those whose slow set-up has been done
        self.probed: tuple[Settings, bool] | None = None  # the last answer of `predicts_score`
        self.pondering: tuple[threading.Thread, Budget] | None = None

    @property
    def rules(self) -> Rules[Any]:
        return self.record.rules

    @property
    def settings(self) -> Settings:
        return self.search.settings

    def set_preset(self, preset: str) -> None:
        self.search.configure(self.settings.with_preset(preset))

    def change(self, group: str, methods: str | None, values: Values) -> None:
        self.search.configure(self.settings.with_change(group, methods, values))
        if "seed" in values:
            self.search.reseed()

    def load(self, record: Record) -> None:
        """Go on from another record, which may be of another game."""
        if record.rules is not self.rules:
            self.search.configure(self.settings.with_rules(record.rules))
            self.last = None
        self.record = record

    def new_game(self, rules: Rules[Any] | None = None) -> None:
        self.load(Record(rules or self.rules))
        self.search.forget()

    def prepare(self) -> None:
        """Do now what would make the first search slow: imports, tables, weights and a network.

        A small search of its own does that, and leaves the seeds and the tree as they were.
        """
        if self.prepared is self.settings or self.pondering is not None:
            return
        self.prepared = self.settings
        # A fault is reported by the real search.
        with suppress(Exception):
            record = Record(self.rules)
            while record.awaits_roll and len(record.turns) < REHEARSAL_ROLLS:
                record.roll(len(record.turns))
            small = self.settings.with_change("limit", None, {"memory": 1})
            small.evaluator()
            budget = Budget(REHEARSAL_SIMULATIONS, REHEARSAL_SECONDS)
            Search(small).run(record, record.state, budget)

    def think(
        self, state: State, budget: Budget, watch: Watcher | None = None, focus: Focus | None = None
    ) -> Report:
        self.last = self.grown = self.search.run(self.record, state, budget, watch, focus)
        self.prepared = self.settings
        self.last_settings = (
            self.settings.without_network if focus and focus.amaf else self.settings
        )
        self.simulations += self.last.simulations
        return self.last

    def predicts_score(self) -> bool:
        """Whether the settings' evaluator gives a lead and ownership. Only its answer can tell."""
        if self.probed is None or self.probed[0] is not self.settings:
            predicts = False
            if knowledge_of(self.rules).ownership and (source := self.settings.evaluator()):
                start, plain = self.rules.start(), replace(source, cache=0, symmetries=False)
                leaves = Leaves(Evaluator(plain, self.rules, start, True), start, 1)
                *_, owners, score = leaves.predict([start])
                predicts = not math.isnan(owners.sum() + score.sum())
            self.probed = self.settings, predicts
        return self.probed[1]

    def estimate(self, state: State) -> Report:
        """A short search for the lead and the ownership, by the settings' evaluator alone.

        It always gives the same answer, and leaves the seeds and the tree as they were.
        """
        evaluator = self.settings["evaluator"]
        settings = (
            Settings(self.rules, "plain")
            .with_change("evaluator", evaluator.name, {**evaluator.values, "mix": 0})
            .with_change("selection", "puct", {})
            .with_change("search", None, {"seed": 1, "expand": 1})
            .with_change("limit", None, {"memory": 1})
        )
        focus = Focus(ownership=True, thorough=True)
        return Search(settings).run(self.record, state, Budget(ESTIMATE_SIMULATIONS), focus=focus)

    def choose(
        self, budget: Budget, watch: Watcher | None = None, focus: Focus | None = None
    ) -> Report:
        """Search the game's position for a move. Whether to pass is for the game to say."""
        if self.record.state.over:
            raise InputError("the game is over")
        ending = self.rules.ending(self.record.state)
        if budget.seconds:
            ending.prepare(budget.usual or budget.seconds)
        report = self.think(ending.position, budget, watch, focus)
        step = ending.step_after(report.steps, report.win_rate)
        return report if step == report.steps[0] else replace(report, lines=[[step]])

    def last_of(self, state: State) -> Report | None:
        """The last search, if it was of this position, with these settings and not weakened."""
        if self.last is None or self.last.weakened or self.last_settings is not self.settings:
            return None
        same = self.rules.identity(self.last.start) == self.rules.identity(state)
        return self.last if same else None

    def start_pondering(self, record: Record, state: State) -> None:
        """Grow the tree in the background, if the settings ask for it, until told to stop."""
        if self.settings.ponders and not self.settings.weakened and not state.over:
            budget = Budget()
            thread = threading.Thread(target=self.ponder, args=(record, state, budget), daemon=True)
            with suppress(RuntimeError):
                thread.start()
                self.pondering = thread, budget

    def ponder(self, record: Record, state: State, budget: Budget) -> None:
        # Nobody is waiting for an answer; a fault that lasts is reported by the next search.
        with suppress(Exception):
            self.grown = self.search.run(record, state, budget)

    def stop_pondering(self) -> None:
        if self.pondering is not None:
            thread, budget = self.pondering
            budget.stop()
            thread.join()
            self.pondering = None


@contextmanager
def noting_displacement(core: Core) -> Iterator[None]:
    """Warn if a change of settings turns the preset's network off."""
    before = core.settings
    yield
    if note := displacement(before, core.settings):
        warnings.warn(note, SearchWarning, stacklevel=1)
