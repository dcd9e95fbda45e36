"""Owns the tree's memory and its roots, from one search to the next."""

import os
import sys

from engine import reuse, view
from engine.table import MAX_MEMORY
from engine.tree import Tree
from games.record import Record
from games.state import State

MIB = 1 << 20


def pool_size(memory: int) -> int:
    """In bytes; with no limit, most of the machine's memory."""
    if memory:
        return memory * MIB
    if sys.platform == "win32":
        return MAX_MEMORY * MIB
    return min(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 3 // 4, MAX_MEMORY * MIB)


def largest_tree(size: int) -> Tree:
    """The setting is an upper bound, so a system that refuses it gets a smaller pool."""
    while size > MIB:
        try:
            return Tree(size)
        except (OSError, OverflowError):
            size //= 2
    return Tree(MIB)


class Forest:
    def __init__(self, memory: int) -> None:
        self.memory = memory
        self.tree = largest_tree(pool_size(memory))
        self.roots: list[int] = []
        self.origin: tuple[State, int] | None = None  # the roots' position, and its turn number

    def forget(self) -> None:
        self.origin = None

    def plant(self, roots: int, extra_columns: int, shared: bool) -> None:
        self.roots = self.tree.reset(roots, extra_columns, shared)

    def move_to(self, record: Record, state: State, max_bytes: int) -> bool:
        """Make the nodes for `state` the roots, if the last search's trees all reach it."""
        if self.origin is None:
            return False
        walked, turn_number = self.origin[0].copy(), self.origin[1]
        roots = self.roots
        for player, move in record.turns[turn_number:]:
            for step in move:
                roots = [reuse.follow(self.tree, root, player, step) for root in roots]
                if not all(roots):
                    return False
                walked.advance(step)
        # The way to a position can change what is legal in it, so the steps are compared too.
        steps = set(state.candidate_steps())
        if (
            record.rules.write_position(walked) != record.rules.write_position(state)
            or set(walked.candidate_steps()) != steps
            or not all(set() < set(view.steps_of(self.tree, root)) <= steps for root in roots)
        ):
            return False
        if roots != self.roots:
            self.roots = reuse.keep(self.tree, roots, max_bytes)
        return True
