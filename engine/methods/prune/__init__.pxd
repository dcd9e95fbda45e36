from engine.simulation cimport Simulation
from games.base.state cimport Step


cdef class Pruner:
    cdef int keep(self, Simulation sim, Step* steps, int count) noexcept nogil
