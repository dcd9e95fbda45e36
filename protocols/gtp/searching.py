"""Runs the searches of one GTP command: on the clock, open to an interrupt, and on show."""

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from engine.clock import LEAST_SECONDS, Share
from engine.core import Core
from engine.search.report import Report
from engine.search.run import Focus, Run, Watcher
from engine.simulation import Budget
from games.base.state import State
from protocols.gtp.controller import Controller
from protocols.gtp.graphics import Namer, gogui_live, hexgui_live
from protocols.io.channel import Channel

LIVE_SECONDS = 0.25


class Searcher:
    def __init__(self, core: Core, channel: Channel, controller: Controller, names: Namer) -> None:
        self.core, self.channel, self.controller, self.names = core, channel, controller, names
        self.live: bool = core.settings["search"].values["live"]
        self.focus = Focus()
        self.stops_at_any_line = False  # even a blank one
        self.watchers: list[Watcher] = []
        self.started, self.next_drawing = time.monotonic(), 0.0

    def share(self, state: State) -> Share | None:
        """What is left of this move's time on the clock, if there is one."""
        settings, clock = self.core.settings, self.controller.clocks.get(state.player)
        if clock is None:
            return None
        most_moves, spent = settings.rules.most_moves(state), time.monotonic() - self.started

        def time_for(moves: float) -> float:
            return max(clock.allowance(moves, most_moves, settings.lag) - spent, LEAST_SECONDS)

        return settings.share(time_for, settings.rules.moves_left(state))

    def on_clock(self, state: State, part: float = 1, only: Sequence[int] = ()) -> Report:
        """Search for a part of one move's time."""
        whole = self.core.settings.budget(self.share(state))
        budget = Budget(whole.simulations, whole.seconds * part, usual=whole.usual * part)
        return self.run(state, budget, only)

    def run(self, state: State, budget: Budget, only: Sequence[int] = ()) -> Report:
        focus = replace(self.focus, only=tuple(only)) if only else self.focus
        self.next_drawing = LIVE_SECONDS
        report = self.core.think(state, budget, partial(self.watch, budget), focus)
        if self.live and not self.controller.is_hexgui:
            self.channel.draw("gogui-gfx: CLEAR")
        return report

    def watch(self, budget: Budget, run: Run) -> None:
        self.channel.check_open()
        inbox = self.controller.inbox
        if inbox.wait(0) if self.stops_at_any_line else inbox.is_interrupted():
            budget.stop()
        for watcher in self.watchers:
            watcher(run)
        if self.live and budget.elapsed >= self.next_drawing:
            self.next_drawing = budget.elapsed + LIVE_SECONDS
            if not self.controller.is_hexgui:
                self.channel.draw(gogui_live(run.report(), self.names))
            elif drawing := hexgui_live(run.report(), self.names):
                self.channel.send(drawing)
