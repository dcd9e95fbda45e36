# Which steps cannot be better than another.

from games.base.state cimport State, Step


cdef class InferiorMoves:
    cdef int prune(self, State state, Step* steps, int count) noexcept nogil
