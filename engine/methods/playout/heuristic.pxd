from engine.simulation.simulation cimport Simulation
from games.base.state cimport Step


cdef class Heuristic:
    cdef Heuristic next                   # asked when this one has nothing to say
    cdef readonly bint needs_amaf

    cdef void begin(self, Simulation sim) noexcept nogil
    cdef bint concludes(self, Simulation sim) noexcept nogil
    cdef Step suggest(self, Simulation sim) noexcept nogil
    cdef void learn(self, Simulation sim) noexcept nogil
