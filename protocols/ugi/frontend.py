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
from protocols.channel import Channel, ClosedError, clean, explain
from protocols.commands import summary
from protocols.ugi.commands import HANDLERS
from protocols.ugi.go_command import budget_for, info_line, read_limits

INFO_SECONDS = 0.5
# `quit` lets a search this near its end finish, as one that ends a script usually is.
QUIT_GRACE_SECONDS = 0.5
HARMLESS_TO_PONDERING = ("isready", "query", "d", "help")


@dataclass
class Job:
    budget: Budget
    endless: bool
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
            overtakes = name == "stop" and all(earlier != "go" for earlier, _ in self.waiting)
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
            self.go(words)
        elif name in HANDLERS:
            for reply in HANDLERS[name](self.core, words):
                self.channel.send(reply)
        elif name not in ("stop", "quit"):
            raise InputError(f"unknown command {quote(name)}; `help` lists the commands")
        elif self.job is not None:
            self.job.stop()

    def complain(self, error: Exception) -> None:
        self.channel.send(f"info string error: {explain(error)}")

    def go(self, words: list[str]) -> None:
        limits = read_limits(words)
        job = Job(budget_for(self.core, limits), "infinite" in limits)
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
            self.announce(outcome)
            self.work_off()

    def inform(self, job: Job, run: Run) -> None:
        if job.budget.elapsed >= job.next_info:
            job.next_info = job.budget.elapsed + INFO_SECONDS
            try:
                self.channel.send(info_line(self.core, run.report()))
            except ClosedError:
                job.stop()

    def announce(self, outcome: Report | Exception) -> None:
        """A manager waits for `bestmove`, so it comes even when the search has failed."""
        try:
            if isinstance(outcome, Exception):
                raise outcome
            move = self.core.rules.write_move(outcome.start, outcome.move)
            self.channel.send(info_line(self.core, outcome))
            self.channel.remark(summary(self.core, outcome, move))
        except Exception as error:
            self.complain(error)
            self.channel.send("bestmove none")
            return
        self.channel.send(f"bestmove {move}")
        if self.core.settings.ponders:
            record = self.core.record
            turns = [*record.turns, Turn(outcome.start.player, outcome.move)]
            self.core.start_pondering(Record(record.rules, record.start, turns))


def name_in(line: str) -> str | None:
    """The command's name; None for a blank line, and empty for one that will be refused."""
    try:
        words = clean(line).split(None, 1)
    except InputError:
        return ""
    return words[0].lower() if words else None
