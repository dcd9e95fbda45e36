from libc.stdint cimport int16_t, uint8_t, uint16_t, uint32_t, uint64_t

from games.base.state cimport Buffer
from games.hex.board cimport MAX_CELLS, MAX_SIDE, Board

cdef enum:
    WORDS = (MAX_SIDE * MAX_SIDE + 63) // 64
    MAX_GROUPS = 40             # further groups are left out, which only loses connections
    MAX_NODES = MAX_GROUPS + MAX_SIDE * MAX_SIDE
    MAX_FULL = 6
    MAX_SEMI = 10
    MAX_LINKS = 40000

ctypedef uint64_t Cells[WORDS]

cdef struct Link:
    uint64_t carrier[WORDS]
    uint16_t group, end         # two nodes, of which the first is a group
    uint16_t key                # of a semi-connection
    uint8_t used                # whether a full one has been combined with the others
    uint8_t replaced

cdef struct Pair:
    uint8_t fulls, semis
    uint16_t full[MAX_FULL]
    uint16_t semi[MAX_SEMI]


cdef class Connections:
    cdef Buffer link_buffer, pair_buffer, queue_buffer
    cdef Link* links
    cdef Pair* pairs
    cdef uint16_t* queue
    cdef int link_count, queued, words
    cdef int groups, nodes                  # the groups come first, and the two edges among them
    cdef int16_t node_of[MAX_CELLS]
    cdef uint16_t cell_of[MAX_NODES]

    cdef void search(self, Board* board, int player) noexcept nogil
    cdef Pair* across(self) noexcept nogil
    cdef bint holds(self, Link* link, int cell) noexcept nogil
    cdef int size_of(self, Link* link) noexcept nogil
