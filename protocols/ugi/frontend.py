"""UGI's order of events: a search runs on its own thread while input goes on being read.

During a search `isready` and `stop` act at once. Any other command waits its turn, so that a
piped script does what it says, line by line; if the search is endless, the command ends it.
"""

import threading
from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from engine.budget import Budget
from engine.core import Core
from engine.report import Report
from engine.search import Run
from games.errors import InputError, quote
from games.record import Record, Turn
from protocols.channel import Channel, ClosedError, clean, explain, name_in
from protocols.commands import summary
from protocols.ugi.commands import HANDLERS, without_colour
from protocols.ugi.go_command import budget_for, info_line, read_limits

INFO_SECONDS = 0.5
# `quit` lets a search this near its end finish, as one that ends a script usually is.
QUIT_GRACE_SECONDS = 0.5
SEARCHES = ("go", "genmove")
HARMLESS_TO_PONDERING = ("isready", "query", "d", "help")


@dataclass
class Job:
    budget: Budget
    endless: bool
    plays: bool  # whether the move found is also made
    stopped: threading.Event = field(default_factory=threading.Event)
    next_info: float = INFO_SECONDS

    def stop(self) -> None:
        self.budget.stop()
        self.stopped.set()


class Ugi:
    def __init__(self, core: Core, channel: Channel) -> None:
        self.core, self.channel = core, channel
        self.waiting: deque[tuple[str, str]] = deque()  # each command's name and line
        self.job: Job | None = None
        self.changed = threading.Condition()

    def serve(self, lines: Iterable[str]) -> None:
        patience = None
        try:
            for line in lines:
                name = name_in(line)
                if name == "quit":
                    patience = None if self.waiting else QUIT_GRACE_SECONDS
                    break
                if name is not None:
                    self.receive(name, line)
            self.receive("quit", "")
            with self.changed:
                self.changed.wait_for(lambda: self.job is None, patience)
        finally:
            with self.changed:
                self.waiting.clear()
                if self.job is not None:
                    self.job.stop()
                self.changed.wait_for(lambda: self.job is None)

    def receive(self, name: str, line: str) -> None:
        with self.changed:
            overtakes = name == "stop" and all(
                earlier not in SEARCHES for earlier, _ in self.waiting
            )
            (self.waiting.appendleft if overtakes else self.waiting.append)((name, line))
            self.work_off()

    def work_off(self) -> None:
        while self.waiting:
            if self.job is not None and self.waiting[0][0] not in ("isready", "stop"):
                if self.job.endless:
                    self.job.stop()
                return
            try:
                self.execute(*self.waiting.popleft())
            except Exception as error:
                self.complain(error)

    def execute(self, name: str, line: str) -> None:
        words = clean(line).split()[1:]
        if name not in HARMLESS_TO_PONDERING:
            self.core.stop_pondering()
        if name == "go":
            self.go(words, plays=False)
        elif name == "genmove":
            if without_colour(self.core, words, 0):
                raise InputError("genmove takes no argument")
            self.go([], plays=True)
        elif name in HANDLERS:
            for reply in HANDLERS[name](self.core, words):
                self.channel.send(reply)
            if name in ("play", "undo"):
                self.show_board()
        elif name not in ("stop", "quit"):
            raise InputError(f"unknown command {quote(name)}; `help` lists the commands")
        elif self.job is not None:
            self.job.stop()

    def show_board(self) -> None:
        if self.channel.interactive:
            self.execute("d", "d")

    def complain(self, error: Exception) -> None:
        self.channel.send(f"info string error: {explain(error)}")

    def go(self, words: list[str], plays: bool) -> None:
        limits = read_limits(words)
        job = Job(budget_for(self.core, limits), "infinite" in limits, plays)
        threading.Thread(target=self.search, args=(job,), daemon=True).start()
        self.job = job

    def search(self, job: Job) -> None:
        outcome: Report | Exception
        try:
            outcome = self.core.think(
                self.core.record.state, job.budget, lambda run: self.inform(job, run)
            )
            if job.endless:
                job.stopped.wait()
        except Exception as error:
            outcome = error
        with self.changed, suppress(ClosedError):
            self.job = None
            self.changed.notify_all()
            self.announce(job, outcome)
            self.work_off()

    def inform(self, job: Job, run: Run) -> None:
        if job.budget.elapsed >= job.next_info:
            job.next_info = job.budget.elapsed + INFO_SECONDS
            try:
                self.channel.send(info_line(self.core, run.report()))
            except ClosedError:
                job.stop()

    def announce(self, job: Job, outcome: Report | Exception) -> None:
        record = self.core.record
        try:
            if isinstance(outcome, Exception):
                raise outcome
            turn = Turn(outcome.start.player, outcome.move)
            move = record.rules.write_move(outcome.start, outcome.move)
            self.channel.send(info_line(self.core, outcome))
            self.channel.remark(summary(self.core, outcome, move))
            if job.plays:
                record.push(turn)
                self.show_board()
        except Exception as error:
            # A manager waits for `bestmove`, so it comes even when the search has failed.
            self.complain(error)
            self.channel.send("bestmove none")
            return
        self.channel.send(f"bestmove {move}")
        if self.core.settings.ponders:
            turns = record.turns if job.plays else [*record.turns, turn]
            with suppress(InputError):
                self.core.start_pondering(Record(record.rules, record.start, turns))
