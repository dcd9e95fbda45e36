"""Pruning: which of a position's steps get an edge."""

from games.state cimport State


cdef class Pruner:
    """No pruning."""

    def __init__(self, State start):
        pass

    cdef int keep(self, Simulation sim, Step* steps, int count) noexcept nogil:
        """Move the steps to keep to the front, and return how many they are: at least one."""
        return count
