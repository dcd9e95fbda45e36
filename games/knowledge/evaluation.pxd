# A game's quick opinion of who is winning.

from games.base.state cimport State


cdef class Evaluation:
    cdef float advantage(self, State state) noexcept nogil
