from engine.simulation cimport Simulation


cdef class Backup:
    cdef readonly double most           # that a simulation may weigh

    cdef double weight(self, Simulation sim) noexcept nogil
    cdef void revalue(self, Simulation sim) noexcept nogil
