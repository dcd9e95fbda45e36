"""UGI's order of events: a search runs on its own thread while input goes on being read.

During a search `isready` and `stop` act at once. Any other command waits its turn, so that a
piped script does what it says, line by line; if the search is endless, the command ends it.
"""

import threading
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from engine.core import Core
from engine.search.report import Report
from engine.search.run import Run
from engine.search.threads import start
from engine.simulation import Budget
from games.base.record import Record, Turn
from games.base.state import CHANCE
from games.support.errors import InputError, quote
from protocols.common.commands import summary
from protocols.io.channel import Channel, ClosedError, clean, explain, name_in
from protocols.ugi.commands import HANDLERS, count_leaves, without_colour
from protocols.ugi.go_command import budget_for, info_line, read_limits

INFO_SECONDS = 0.5
# `quit` lets a search this near its end finish, as one that ends a script usually is.
QUIT_GRACE_SECONDS = 0.5
SEARCHES = ("go", "genmove")
JOBS = (*SEARCHES, "perft")
TAKE_MOVES = ("position", "play")
NO_MOVE = "none"
HARMLESS_TO_PONDERING = ("isready", "query", "d", "help")

# The last words of a job, said once the engine is free for the next command.
Ending = Callable[[], None]


@dataclass
class Job:
    """A search, a roll, or a perft count."""

    budget: Budget = field(default_factory=Budget)
    searches: bool = True
    endless: bool = False
    plays: bool = False  # whether the move found is also made
    stopped: threading.Event = field(default_factory=threading.Event)
    next_info: float = INFO_SECONDS

    def stop(self) -> None:
        self.budget.stop()
        self.stopped.set()

    def check(self) -> None:
        if self.stopped.is_set():
            raise InputError("stopped")


class Refusal(NamedTuple):
    """A refused `position`. Until the game changes, a move would be for the wrong position."""

    record: Record  # the one that stayed
    # cutegames sends our `none` back as a move, again and again, until it hears `gameover`.
    ends_game: bool


class Ugi:
    def __init__(self, core: Core, channel: Channel) -> None:
        self.core, self.channel = core, channel
        self.waiting: deque[tuple[str, str]] = deque()  # each command's name and line
        self.job: Job | None = None
        self.changed = threading.Condition()
        self.refusal: Refusal | None = None

    def serve(self, lines: Iterable[str]) -> None:
        patience = None
        try:
            for line in lines:
                name = name_in(line)
                if name == "":  # too long, but `go` and `position` must still be known as such
                    name = name_in(line.lstrip()[:100]) or ""
                if name == "quit":
                    job = self.job
                    patience = (
                        QUIT_GRACE_SECONDS if job and job.searches and not self.waiting else None
                    )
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
            overtakes = self.is_urgent(name) and all(other not in JOBS for other, _ in self.waiting)
            (self.waiting.appendleft if overtakes else self.waiting.append)((name, line))
            self.work_off()

    def is_urgent(self, name: str) -> bool:
        return self.job is not None and (
            name == "stop" or (name == "isready" and self.job.searches)
        )

    def work_off(self) -> None:
        while self.waiting:
            if self.job is not None and not self.is_urgent(self.waiting[0][0]):
                if self.job.endless:
                    self.job.stop()
                return
            name, line = self.waiting.popleft()
            try:
                self.execute(name, line)
            except Exception as error:
                if name == "position":
                    self.refusal = Refusal(self.core.record, line.split()[-1] == NO_MOVE)
                (self.give_up if name in SEARCHES else self.complain)(error)

    def execute(self, name: str, line: str) -> None:
        words = clean(line, moves=name in TAKE_MOVES and self.core.rules.free_names).split()[1:]
        if name not in HARMLESS_TO_PONDERING:
            self.core.stop_pondering()
        if self.refusal and self.refusal.record is not self.core.record:
            self.refusal = None
        if name == "isready" and self.job is None:
            self.core.prepare()
        if name in SEARCHES and self.refusal:
            raise InputError("the last position was refused, so there is none to search")
        if name == "query" and self.refusal and self.refusal.ends_game and words == ["gameover"]:
            self.channel.send("response true")
        elif name == "go":
            self.go(words, plays=False)
        elif name == "genmove":
            if without_colour(self.core, words, 0):
                raise InputError("genmove takes no argument")
            self.go([], plays=True)
        elif name == "perft":
            self.begin(Job(searches=False), lambda job: self.count(job, words))
        elif name in HANDLERS:
            for reply in HANDLERS[name](self.core, words):
                self.channel.send(reply)
            if name in ("play", "undo"):
                self.refusal = None
                self.show_board()
        elif name not in ("stop", "quit"):
            raise InputError(f"unknown command {quote(name)}; `help` lists the commands")
        elif self.job is not None:
            self.job.stop()

    def show_board(self) -> None:
        if self.channel.interactive:
            self.execute("d", "d")

    def complain(self, error: BaseException) -> None:
        self.channel.send(f"info string error: {explain(error)}")

    def go(self, words: list[str], plays: bool) -> None:
        limits = read_limits(words)
        job = Job(budget_for(self.core, limits), endless="infinite" in limits, plays=plays)
        self.begin(job, self.search)

    def begin(self, job: Job, work: Callable[[Job], Ending]) -> None:
        def run() -> None:
            ending = work(job)
            with self.changed, suppress(ClosedError):
                self.job = None
                self.changed.notify_all()
                ending()
                self.work_off()

        start(threading.Thread(target=run, daemon=True))
        self.job = job

    def count(self, job: Job, words: list[str]) -> Ending:
        try:
            for line in count_leaves(self.core, words, job.check):
                self.channel.send(line)
        except BaseException as error:
            return partial(self.complain, error)
        return lambda: None

    def search(self, job: Job) -> Ending:
        """Where the dice move, the engine draws for them."""
        core, state = self.core, self.core.record.state
        try:
            if core.record.awaits_roll:
                report, turn = (
                    None,
                    Turn(CHANCE, core.rules.roll(state, core.search.seeds.getrandbits(64))),
                )
            else:
                report = core.choose(job.budget, partial(self.inform, job))
                turn = Turn(report.start.player, report.move)
        except BaseException as error:
            return partial(self.give_up, error)
        if job.endless:
            job.stopped.wait()
        return partial(self.announce, job, turn, report)

    def give_up(self, error: BaseException) -> None:
        """A manager waits for `bestmove`, so it comes even when the search has failed."""
        self.complain(error)
        self.channel.send(f"bestmove {NO_MOVE}")

    def inform(self, job: Job, run: Run) -> None:
        if job.budget.elapsed >= job.next_info:
            job.next_info = job.budget.elapsed + INFO_SECONDS
            try:
                self.channel.send(info_line(self.core, run.report()))
            except ClosedError:
                job.stop()

    def announce(self, job: Job, turn: Turn, report: Report | None) -> None:
        record = self.core.record
        try:
            move = record.rules.write_move(report.start if report else record.state, turn.move)
            if report:
                self.channel.send(info_line(self.core, report))
            self.channel.remark(summary(self.core, report, move) if report else f"roll {move}")
            if job.plays:
                record.push(turn)
                self.show_board()
        except Exception as error:
            self.give_up(error)
            return
        self.channel.send(f"bestmove {move}")
        if self.core.settings.ponders:
            turns = record.turns if job.plays else [*record.turns, turn]
            with suppress(InputError):
                expected = Record(record.rules, record.start, turns)
                if not (expected.state.over or expected.awaits_roll):
                    self.core.start_pondering(
                        expected, record.rules.ending(expected.state).position
                    )
