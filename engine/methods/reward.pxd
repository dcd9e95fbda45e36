from engine.simulation cimport Simulation


cdef class Reward:
    cdef void shape(self, Simulation sim) noexcept nogil
