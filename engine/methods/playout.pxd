from engine.simulation cimport Simulation


cdef class Policy:
    cdef bint heavy

    cdef void play_out(self, Simulation sim) noexcept nogil
    cdef void learn(self, Simulation sim) noexcept nogil
