"""Where games are played: the interface, and local processes."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

from protocols.clients.process import kill_all

# Windows cannot wait on more processes than this in one pool.
MAX_POOL = 61


@dataclass(frozen=True)
class Workers:
    executor: Executor
    count: Callable[[], int]
    cluster_run: str = ""  # a name that tells this run from others on the same cluster
    check: Callable[[], None] = lambda: None  # raises InputError if a worker is unfit

    @property
    def local(self) -> bool:
        return not self.cluster_run


class Pools(Executor):
    """Several pools as one: each job goes to the one with the fewest for its size."""

    def __init__(self, sizes: list[int], make: Callable[[int], Executor]) -> None:
        self.pools = [(make(size), size, set[Future[Any]]()) for size in sizes]

    def submit(self, function: Any, /, *arguments: Any, **keys: Any) -> Future[Any]:
        pool, _, pending = min(self.pools, key=lambda each: len(each[2]) / each[1])
        pending.add(future := pool.submit(function, *arguments, **keys))
        future.add_done_callback(pending.discard)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        for pool, _, _ in self.pools:
            pool.shutdown(wait, cancel_futures=cancel_futures)


def pool_sizes(jobs: int) -> list[int]:
    most = MAX_POOL if sys.platform == "win32" else jobs
    return [min(most, jobs - start) for start in range(0, jobs, most)]


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def follow(lifeline: Connection) -> None:
    """Make this worker and its engines end as soon as the arena lets go of the line, or dies."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        kill_all()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def local_workers(jobs: int) -> Iterator[Workers]:
    # Forked workers would inherit the folder's lock, and the arena's end of the line.
    spawn = multiprocessing.get_context("spawn")
    theirs, ours = spawn.Pipe(duplex=False)
    executor = Pools(
        pool_sizes(jobs),
        lambda size: ProcessPoolExecutor(size, spawn, initializer=follow, initargs=(theirs,)),
    )
    try:
        yield Workers(executor, lambda: jobs)
    finally:
        ours.close()
        executor.shutdown(cancel_futures=True)
        theirs.close()
