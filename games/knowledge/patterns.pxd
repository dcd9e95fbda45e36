from libc.stdint cimport int32_t, uint8_t, uint64_t

from games.base.state cimport Buffer

cdef enum:
    MAX_PATTERNS = 16
    MAX_PATTERN_CELLS = 160     # of all of them together
    # A board is painted on a canvas with a margin, so that a pattern never runs off it.
    MARGIN = 4
    CANVAS = 36
    # A spot of the canvas holds a colour in these bits, and the game's own details above them.
    COLOUR = 3
    CONTENTS = 32
    PAIRS = 4                   # of symmetries

ctypedef uint64_t Keys[CONTENTS][PAIRS]

cdef struct Pattern:
    int first, end              # of its own cells, among `offsets`
    int radix
    bint grows                  # whether it goes on from the hash of the pattern before


cdef class Matcher:
    cdef int small, count       # the small patterns come first
    cdef int hash_bits
    cdef Pattern patterns[MAX_PATTERNS]
    cdef int offsets[MAX_PATTERN_CELLS]
    cdef Buffer key_buffer
    cdef Keys* keys             # by cell

    cdef void match(self, uint8_t* centre, int32_t* features) noexcept nogil


cdef inline int spot(int x, int y) noexcept nogil:
    return (y + MARGIN) * CANVAS + x + MARGIN
