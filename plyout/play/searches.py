"""Runs a table's searches on threads, so that a click never waits for one."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial

from engine.search.report import Report
from engine.search.run import Run
from engine.settings.current import Settings
from engine.simulation import Budget
from games.base.record import Record
from plyout.play.thinker import Answer, Thinker
from protocols.io.channel import explain

REPORT_SECONDS = 0.2
# Before a search takes the interpreter and a core, the move that it follows is sent and drawn.
HEAD_START_SECONDS = 0.05

# Has a function called on the table's own thread.
Post = Callable[[Callable[[], None]], object]


@dataclass(eq=False)
class Job:
    record: Record
    settings: Settings
    make_budget: Callable[[], Budget]
    thorough: bool
    on_report: Callable[[Report], None]
    on_answer: Callable[[Answer], None]
    on_error: Callable[[str], None]
    # An answer waits this long at least, so that the eye can follow a fast player.
    least_seconds: float = 0
    cancelled: threading.Event = field(default_factory=threading.Event)


class Searches:
    """Each name has a thread and a tree of its own. Nothing is heard of a cancelled job."""

    def __init__(self, post: Post) -> None:
        self.post = post
        self.workers: dict[str, tuple[ThreadPoolExecutor, Thinker]] = {}
        self.jobs: list[Job] = []
        self.round = 0  # how often they have been cancelled

    def start(self, name: str, job: Job) -> None:
        if name not in self.workers:
            self.workers[name] = ThreadPoolExecutor(1, f"search {name}"), Thinker()
        thread, thinker = self.workers[name]
        self.jobs.append(job)
        thread.submit(self.run, thinker, job)

    def cancel(self) -> None:
        self.round += 1
        while self.jobs:
            self.jobs.pop().cancelled.set()

    def close(self) -> None:
        self.cancel()
        while self.workers:
            self.workers.popitem()[1][0].shutdown(wait=False)

    def tell(self, job: Job, news: Callable[[], None]) -> None:
        if not job.cancelled.is_set():
            self.post(lambda: None if job.cancelled.is_set() else news())

    def run(self, thinker: Thinker, job: Job) -> None:
        next_report = REPORT_SECONDS / 2

        def watch(run: Run) -> None:
            nonlocal next_report
            if job.cancelled.is_set():
                run.budget.stop()
            elif run.budget.elapsed >= next_report:
                self.tell(job, partial(job.on_report, run.report()))
                next_report = run.budget.elapsed + REPORT_SECONDS

        if job.cancelled.wait(HEAD_START_SECONDS):
            return
        try:
            answer = thinker.think(job.record, job.settings, job.make_budget, watch, job.thorough)
        except Exception as error:
            self.tell(job, partial(job.on_error, explain(error)))
        else:
            self.tell(job, partial(job.on_report, answer.report))
            job.cancelled.wait(max(job.least_seconds - answer.report.seconds, 0))
            self.tell(job, partial(job.on_answer, answer))
