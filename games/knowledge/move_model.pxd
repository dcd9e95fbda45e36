# Rates a position's steps by their features. A prior and a playout policy each have one.

from libc.stdint cimport int8_t, int32_t, uint8_t

from games.base.state cimport State, Step
from games.knowledge.patterns cimport CANVAS, Matcher

cdef enum:
    MAX_GROUPS = 32
    WEIGHT_SCALE = 16           # a weight of this much multiplies a step's odds by e


cdef class MoveModel:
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

    cdef void rate(self, State state, Step* steps, int count, float* logits) noexcept nogil
