"""How threads share a search (Chaslot, Winands and van den Herik)."""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from engine.simulation.budget import Budget
from engine.search.leaf import Helper, Leader
from engine.search.worker import Worker
from games.base.errors import InputError

# Makes a worker of some class for the tree of some number.
Hire = Callable[[type[Worker], int], Worker]


class TreeParallel:
    """Every thread runs whole simulations in one tree."""

    def __init__(self, threads: int) -> None:
        self.threads, self.trees, self.shared = threads, 1, threads > 1

    def crew(self, hire: Hire) -> list[Worker]:
        """The first worker runs on the calling thread."""
        return [hire(Worker, index % self.trees) for index in range(self.threads)]


class RootParallel(TreeParallel):
    """Every thread has a tree of its own, and their roots are added up at the end."""

    def __init__(self, threads: int) -> None:
        self.threads, self.trees, self.shared = threads, threads, False


class LeafParallel(TreeParallel):
    def __init__(self, threads: int) -> None:
        self.threads, self.trees, self.shared = threads, 1, False

    def crew(self, hire: Hire) -> list[Worker]:
        leader = hire(Leader, 0)
        assert isinstance(leader, Leader)
        helpers = [hire(Helper, 0) for _ in range(self.threads - 1)]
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
