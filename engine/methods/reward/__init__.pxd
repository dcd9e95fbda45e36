from engine.simulation cimport Simulation
from games.base.state cimport MAX_PLAYERS


cdef inline int sign(float reward) noexcept nogil:
    return (reward > 0) - (reward < 0)


cdef class Reward:
    cdef int horizon                    # the most playout steps that it wants; 0 for all

    cdef void shape(self, Simulation sim) noexcept nogil


cdef class Expectation:
    cdef Reward reward
    cdef bint reads_quality, reads_length, reads_moves
    cdef bint left_unshaped             # whether a prediction has lacked what the reward reads
    cdef float unshaped[MAX_PLAYERS]
    cdef float shaped[MAX_PLAYERS]

    cdef void weigh(self, Simulation sim, float* row) noexcept nogil
    cdef void blend(self, Simulation sim, float mix) noexcept nogil
