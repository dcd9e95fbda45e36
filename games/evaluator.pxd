# A game's quick opinion of who is winning.

from games.state cimport State


cdef class Evaluator:
    cdef float advantage(self, State state) noexcept nogil
