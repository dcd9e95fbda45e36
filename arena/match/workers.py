"""Where games are played: in local processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection

from games.base.errors import InputError
from games.base.extras import require
from protocols.clients.process import kill_all

CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Workers:
    executor: Executor
    count: Callable[[], int]
    local: bool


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
    executor = ProcessPoolExecutor(jobs, spawn, initializer=follow, initargs=(theirs,))
    try:
        yield Workers(executor, lambda: jobs, local=True)
    finally:
        ours.close()
        executor.shutdown(cancel_futures=True)
        theirs.close()


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """The scheduler gives a dead worker's games to another, and each comes back once."""
    distributed = require("distributed", "cluster")
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler: {error}") from None
    with client:
        executor = client.get_executor(pure=False)
        yield Workers(executor, lambda: max(sum(client.nthreads().values()), 1), local=False)
