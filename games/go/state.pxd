from libc.stdint cimport uint8_t, uint64_t

from games.base.state cimport State
from games.go.board cimport MAX_POINTS, Board
from games.go.superko cimport PositionSet

cdef enum:
    # A simulation remembers this many of its own positions; longer cycles end at its length cap.
    RECENT = 16


cdef class GoState(State):
    cdef Board board
    cdef readonly double komi
    cdef readonly int passes            # in a row
    cdef int previous                   # the move before the last, or PASS
    cdef int prisoners[2]               # taken by each player
    cdef uint64_t hash
    cdef uint64_t recent[RECENT]
    cdef PositionSet past               # the real game's positions; `copy_from` leaves it alone
    cdef uint8_t vacated[MAX_POINTS]    # only a move where a stone was captured can repeat

    cdef uint64_t hash_after(self, size_t point, bint mark) noexcept nogil
    cdef bint repeats(self, size_t point) noexcept nogil
