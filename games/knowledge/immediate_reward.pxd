# Immediate rewards: what a single step earns, in games that can say.

from games.base.state cimport State, Step


cdef class Scorer:
    cdef State state

    cdef Scorer copy(self)
    cdef void copy_from(self, Scorer other) noexcept nogil
    cdef int worth(self, Step step) noexcept nogil
    cdef int play(self, Step step) noexcept nogil
