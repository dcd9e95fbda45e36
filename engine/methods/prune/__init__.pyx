"""Pruning: which of a position's steps get an edge."""

from libc.string cimport memcpy

from games.base.state cimport Buffer, State, buffer_of


cdef class Pruner:
    """No pruning."""

    def __init__(self, State start):
        pass

    def around(self, State start, selection):
        """The selection to use, for a pruner that goes on working after a node is made."""
        return selection

    cdef int keep(self, Simulation sim, Step* steps, int count) noexcept nogil:
        """Move the steps to keep to the front, and return how many they are: at least one."""
        return count


cdef class Confined(Pruner):
    """Gives the root the steps that the caller chose, and leaves the rest to another pruner."""

    cdef Pruner inner
    cdef Buffer chosen
    cdef int count

    def __init__(self, Pruner inner, steps):
        self.inner, self.chosen, self.count = inner, buffer_of(list(steps)), len(steps)

    cdef int keep(self, Simulation sim, Step* steps, int count) noexcept nogil:
        if sim.depth:
            return self.inner.keep(sim, steps, count)
        memcpy(steps, self.chosen.data, self.count * sizeof(Step))
        return self.count


include "immediate.pxi"
include "inferior.pxi"
include "weakening.pxi"
