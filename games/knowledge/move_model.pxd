# What a game knows about moves, for the tree: how likely each is to be best, which cannot be, and
# which are proven.

from libc.stdint cimport int8_t, int32_t, uint8_t

from games.knowledge.patterns cimport CANVAS, Matcher
from games.base.state cimport Buffer, State, Step

cdef enum:
    MAX_GROUPS = 32
    WEIGHT_SCALE = 16           # a weight of this much multiplies a step's odds by e

    UNKNOWN = 0
    LOSES = 1
    WINS = 2


cdef class Expert:
    cdef readonly tuple groups
    cdef Matcher matcher
    cdef int width                              # how many groups there are
    cdef int starts[MAX_GROUPS]                 # of each group among the weights
    cdef int slot_bits
    cdef uint8_t canvas[CANVAS * CANVAS]
    cdef bytes weights
    cdef int8_t* table

    cdef void look(self, State state) noexcept nogil
    cdef void describe(self, State state, Step step, int32_t* features) noexcept nogil
    cdef int prune(self, State state, Step* steps, int count) noexcept nogil
    cdef int examine(self, State state, Step* steps, int count, uint8_t* verdicts) noexcept nogil

    cdef void rate(self, State state, Step* steps, int count, float* logits) noexcept nogil


cdef Buffer buffer_of(list steps)
