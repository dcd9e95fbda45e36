"""Reserves the tree's pool, within what the machine and its limits allow."""

import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from engine.tree.nodes import Tree

MIB = 1 << 20
MAX_MEMORY = 60_000  # MiB
# Left for the interpreter and for the copy that tree reuse makes.
HEADROOM = 100 * MIB


def container_limits(root: Path, membership: str) -> list[int]:
    """The memory limits of a process's control groups and their parents, in either version."""
    limits = []
    for line in membership.splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers in ("", "memory"):
            name = "memory.limit_in_bytes" if controllers else "memory.max"
            for folder in (Path(group), *Path(group).parents):
                with suppress(OSError, ValueError):
                    limits.append(int((root / controllers / f"./{folder}" / name).read_text()))
    return limits


@cache
def most_memory() -> int:
    """Past this the system would not refuse memory, but kill the process that touches it."""
    if sys.platform == "win32":
        return MAX_MEMORY * MIB
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    with suppress(OSError, ValueError):
        limits += container_limits(Path("/sys/fs/cgroup"), Path("/proc/self/cgroup").read_text())
    return max(min(min(limits) * 3 // 4, min(limits) - HEADROOM, MAX_MEMORY * MIB), MIB)


def largest_tree(memory: int) -> Tree:
    """The setting, in MiB, is an upper bound. A system that refuses it gets a smaller pool, and
    not the largest that fits, since threads and everything else need room too."""
    wanted = size = min(memory * MIB or most_memory(), most_memory())
    while size > MIB:
        try:
            if size < wanted:
                Tree(2 * size)
            return Tree(size)
        except (MemoryError, OverflowError):
            size //= 2
    return Tree(MIB)
