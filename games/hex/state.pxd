from games.base.state cimport State, Step
from games.hex.board cimport Board

cdef enum:
    SWAP_STEP = 0               # the index of a guard cell, so free for another meaning


cdef class HexState(State):
    cdef Board board
    cdef readonly bint swap_rule

    cdef bint may_swap(self) noexcept nogil
    cdef bint is_open_to_swap(self) noexcept nogil
    cdef Step winning_cell(self, int player) noexcept nogil
