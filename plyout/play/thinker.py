"""Searches a game's position, for a move or for a person to look at."""

from collections.abc import Callable
from dataclasses import dataclass

from engine.core import Core
from engine.search.report import Report
from engine.search.run import Focus, Watcher
from engine.settings.current import Settings
from engine.simulation import Budget
from games.base.record import Record
from games.base.rules import Move
from games.go.state import GoState
from plyout.play.go import GoTurn

LINES = 8
HINT_SECONDS = 1.0


@dataclass(frozen=True)
class Answer:
    report: Report
    move: Move
    resigns: bool


class Thinker:
    """One tree, kept from search to search. Only one thread may use it at a time."""

    def __init__(self) -> None:
        self.core: Core | None = None

    def think(
        self,
        record: Record,
        settings: Settings,
        make_budget: Callable[[], Budget],
        watch: Watcher | None = None,
        thorough: bool = False,
    ) -> Answer:
        if self.core is None or self.core.rules is not record.rules:
            self.core = Core(record.rules, settings)
        if self.core.settings is not settings:
            self.core.search.configure(settings)
        if thorough and settings["limit"].values["sims"]:
            # So that two settings are compared on the same number of visits.
            self.core.search.reseed()
        self.core.load(record)
        focus = Focus(LINES, ownership=thorough, thorough=thorough)
        if not isinstance(record.state, GoState):
            report = self.core.think(record.state, make_budget(), watch, focus)
            # People like to make the winning move, so the engine resigns only in Go.
            return Answer(report, report.move, False)
        turn = GoTurn(record)
        state = turn.searched(0 if thorough else settings["search"].values["dynkomi"])
        report = self.core.think(state, make_budget(), watch, focus)
        move = turn.move_after(report)
        hopeless = move != (state.pass_step,) and report.is_hopeless(settings.resign_below)
        return Answer(report, move, hopeless and turn.may_resign())


def budget_within(settings: Settings, seconds: float) -> Budget:
    """The settings' own limits, or these seconds if they have none."""
    limit = settings["limit"].values
    return settings.budget() if limit["sims"] or limit["time"] else Budget(0, seconds)
