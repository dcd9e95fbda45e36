"""Backup: how many simulations one simulation counts as."""

from games.base.state cimport State


cdef class Backup:
    """The plain mean: every simulation counts once."""

    def __init__(self, State start):
        pass

    cdef double weight(self, double progress) noexcept nogil:
        return 1

    def weight_at(self, double progress):
        return self.weight(progress)


include "fap.pxi"
