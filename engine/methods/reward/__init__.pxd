from engine.simulation cimport Simulation, result_for
from games.base.state cimport MAX_PLAYERS


cdef class Reward:
    cdef int horizon                    # the most playout steps that it wants; 0 for all

    cdef void shape(self, Simulation sim) noexcept nogil


cdef class Expectation:
    cdef Reward reward
    cdef bint reads_quality, reads_length, reads_moves
    cdef bint left_unshaped             # whether a prediction has lacked what the reward reads
    cdef float unshaped[MAX_PLAYERS]
    cdef float shaped[MAX_PLAYERS]
    cdef double returns[MAX_PLAYERS]

    cdef void weigh(self, Simulation sim, float* row, float* values) noexcept nogil
    cdef void take_unshaped(self, Simulation sim) noexcept nogil
    cdef void blend(self, Simulation sim, float mix) noexcept nogil
