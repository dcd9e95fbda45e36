"""A search's workers, and the threads that they run on."""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from engine.methods.parallel import Parallelism
from engine.search.worker import Helper, Leader, Worker
from engine.simulation import Budget
from games.support.errors import InputError

# Makes a worker of some class for the thread of some number.
WorkerMaker = Callable[[type[Worker], int], Worker]


def make_workers(parallelism: Parallelism, make: WorkerMaker) -> list[Worker]:
    """The first runs on the calling thread."""
    if not parallelism.one_descent:
        return [make(Worker, thread) for thread in range(parallelism.threads)]
    leader = make(Leader, 0)
    assert isinstance(leader, Leader)
    helpers = [make(Helper, thread) for thread in range(1, parallelism.threads)]
    leader.lead(helpers)
    return [leader, *helpers]


def start(thread: threading.Thread) -> None:
    try:
        thread.start()
    except RuntimeError:
        raise InputError("the system has no room for another thread") from None


@contextmanager
def running(workers: list[Worker], budget: Budget) -> Iterator[None]:
    """Run workers on threads of their own, and see them all finish whatever happens."""
    threads = []
    try:
        for worker in workers:
            thread = threading.Thread(target=worker.run, args=(math.inf,), daemon=True)
            start(thread)
            threads.append(thread)
        yield
    finally:
        budget.stop()
        for worker in workers:
            worker.dismiss()
        for thread in threads:
            thread.join()
