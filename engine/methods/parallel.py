"""`set_parallel`: how threads share a search (Chaslot, Winands and van den Herik)."""

from typing import NamedTuple


class Parallelism(NamedTuple):
    threads: int
    trees: int = 1
    shared: bool = False  # whether several threads may be inside one node
    one_descent: bool = False  # whether the first thread descends for them all


def tree_parallel(threads: int) -> Parallelism:
    """Every thread runs whole simulations in one tree."""
    return Parallelism(threads, shared=threads > 1)


def root_parallel(threads: int) -> Parallelism:
    """Every thread has a tree of its own, and their roots are added up at the end."""
    return Parallelism(threads, trees=threads)


def leaf_parallel(threads: int) -> Parallelism:
    return Parallelism(threads, one_descent=True)
