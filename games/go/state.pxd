from libc.stdint cimport uint8_t, uint64_t

from games.base.state cimport Buffer, State
from games.go.board cimport MAX_POINTS, Board
from games.go.history cimport History

cdef enum:
    # A simulation remembers this many of its own positions; longer cycles end at its length cap.
    RECENT = 16

cdef enum KoRule:
    SIMPLE, POSITIONAL, SITUATIONAL

# The rules as a network is told them. They change nothing in how a state plays or counts.
cdef struct Variant:
    KoRule ko
    bint suicide, territory, removes_dead


cdef class GoState(State):
    cdef Board board
    cdef readonly double komi
    cdef double komi_shift              # the part of `komi` that makes area count as territory
    cdef Variant variant
    cdef readonly int passes            # in a row
    cdef int previous                   # the move before the last, or PASS
    cdef History history
    cdef int prisoners[2]               # taken by each player
    cdef uint64_t hash
    cdef uint64_t recent[RECENT]
    cdef PositionSet past               # the real game's positions; `copy_from` leaves it alone
    cdef uint8_t vacated[MAX_POINTS]    # only a move where a stone was captured can repeat

    cdef uint64_t hash_taken(self, size_t point, int owner, bint mark) noexcept nogil
    cdef uint64_t hash_after(self, size_t point, bint mark) noexcept nogil
    cdef void note_position(self)
    cdef bint has_seen(self, uint64_t position, bint situational) noexcept nogil
    cdef bint repeats(self, size_t point) noexcept nogil


cdef uint8_t* contact_shapes() noexcept


# The hashes of a game's earlier positions, for superko.
cdef class PositionSet:
    cdef Buffer buffer
    cdef uint64_t* table
    cdef size_t capacity, count

    cdef bint holds(self, uint64_t position) noexcept nogil
    cdef void add(self, uint64_t position)
    cdef PositionSet copy(self)
