"""Where games are played: the interface, and local processes."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib import import_module
from multiprocessing.connection import Connection
from multiprocessing.context import SpawnContext, SpawnProcess
from types import ModuleType
from typing import Any

from games.support.user_files import ADDED_FOLDERS
from protocols.clients.process import kill_all

# Windows cannot wait on more processes than this in one pool.
MAX_POOL = 61
STARTING = threading.Lock()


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


class WorkerProcess(SpawnProcess):
    def start(self) -> None:
        """A spawned process runs its parent's main script again, unless it is shown none.

        Nor is it shown the folders of users' files yet, where an engine.py could hide Plyout's.
        """
        with STARTING:
            main, path = sys.modules["__main__"], sys.path
            try:
                sys.modules["__main__"] = ModuleType("__main__")
                sys.path = [folder for folder in path if folder not in ADDED_FOLDERS]
                super().start()
            finally:
                sys.modules["__main__"], sys.path = main, path


class WorkerContext(SpawnContext):
    Process = WorkerProcess


def follow(lifeline: Connection, folders: list[str]) -> None:
    """Make this worker and its engines end as soon as the arena lets go of the line, or dies."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        kill_all()
        os._exit(0)

    # In an editable install, an engine.py in those folders would be found before our package.
    import_module("engine")
    sys.path += folders
    # The arena's stdout is for its results, and not for a `print` in a user's code.
    sys.stdout = sys.stderr
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def local_workers(jobs: int) -> Iterator[Workers]:
    # Forked workers would inherit the folder's lock, and the arena's end of the line.
    spawn = WorkerContext()
    theirs, ours = spawn.Pipe(duplex=False)
    executor = Pools(
        pool_sizes(jobs),
        lambda size: ProcessPoolExecutor(size, spawn, follow, (theirs, sorted(ADDED_FOLDERS))),
    )
    try:
        yield Workers(executor, lambda: jobs)
    finally:
        ours.close()
        executor.shutdown(cancel_futures=True)
        theirs.close()
