"""Backup: how much a simulation counts, and how a node's value follows from its children's."""

from games.base.state cimport State


cdef class Backup:
    """The plain mean: every simulation counts once."""

    def __init__(self, State start):
        self.most = 1

    cdef double weight(self, Simulation sim) noexcept nogil:
        """How many simulations a finished one counts as."""
        return 1

    cdef void revalue(self, Simulation sim) noexcept nogil:
        """Change the totals on a path whose simulation has just been added."""


include "fap.pxi"
include "formula.pxi"
include "power.pxi"
