from engine.simulation.simulation cimport Simulation


cdef inline int sign(float reward) noexcept nogil:
    return (reward > 0) - (reward < 0)


cdef class Reward:
    cdef int horizon                    # the most playout steps that it wants; 0 for all

    cdef void shape(self, Simulation sim) noexcept nogil
