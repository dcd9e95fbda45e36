"""Plays games on a Dask cluster."""

import logging
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from arena.match.referee import stop_run
from arena.match.workers import Workers
from engine.version import VERSION
from games.support.errors import InputError
from games.support.extras import require

CONNECT_SECONDS = 10
POLL_SECONDS = 0.25
# A cluster may be without workers for so long before it is remarked on.
GRACE_SECONDS = 2
# Importing Dask gives each of these its own level. The last, its event loop's, logs a traceback
# for every result that is on its way when a run ends.
LOGGERS = "distributed", "distributed.client", "tornado.application"


class Cluster:
    def __init__(self, client: Any, address: str, patience: float) -> None:
        self.client, self.address, self.patience = client, address, patience
        self.checked: set[str] = set()

    def threads(self) -> dict[str, int]:
        try:
            return dict(self.client.nthreads())
        except (OSError, RuntimeError, AttributeError):
            raise InputError(f"the scheduler at {self.address} was lost") from None

    def count(self) -> int:
        """The workers' threads. It waits while there are none, and checks each new worker."""
        started, remarked = time.monotonic(), False
        while not (threads := self.threads()):
            waited = time.monotonic() - started
            if waited > self.patience:
                raise InputError(f"no worker joined {self.address} in {self.patience:g} s")
            if waited > GRACE_SECONDS and not remarked:
                remarked = True
                wait = f"waiting up to {self.patience:g} s for one (--timeout)"
                print(f"The scheduler has no workers; {wait}.", file=sys.stderr, flush=True)
            time.sleep(POLL_SECONDS)
        if threads.keys() - self.checked:
            self.check()
            self.checked |= threads.keys()
        return sum(threads.values())

    def check(self) -> None:
        # Being local, this is sent as code, and so runs where Plyout cannot be imported.
        def version() -> str:
            from importlib import import_module

            try:
                return "Plyout " + str(import_module("engine.version").VERSION)
            except Exception:
                return "no Plyout"

        try:
            found = {"the scheduler": self.client.run_on_scheduler(version)}
            workers = self.client.run(version, on_error="return")
        except Exception as error:
            raise InputError(
                f"the scheduler cannot run this Python's code: {error!r:.200}"
            ) from None
        # A worker that has just died is the scheduler's to deal with.
        found |= {
            f"worker {at}": has for at, has in workers.items() if not isinstance(has, OSError)
        }
        for who, has in found.items():
            if has != f"Plyout {VERSION}":
                has = has if isinstance(has, str) else "another Python"
                raise InputError(f"{who} has {has}, and the arena has Plyout {VERSION}")


@contextmanager
def cluster_workers(address: str, patience: float) -> Iterator[Workers]:
    """The scheduler gives a dead worker's games to another, and each comes back once."""
    distributed = require("distributed", "cluster")
    for logger in LOGGERS:
        logging.getLogger(logger).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler: {error}") from None
    with client:
        cluster, name = Cluster(client, address, patience), uuid.uuid4().hex
        cluster.check()
        cluster.count()
        try:
            yield Workers(client.get_executor(pure=False), cluster.count, name, cluster.check)
        finally:
            # Cancelling a task does not end one that has begun.
            with suppress(Exception):
                client.run(stop_run, name, on_error="ignore")
