from engine.simulation cimport Simulation
from games.base.state cimport Step


cdef class Playout:
    cdef bint heavy
    cdef readonly bint needs_amaf

    cdef Step sample(self, Simulation sim) noexcept nogil
    cdef void play_out(self, Simulation sim) noexcept nogil
    cdef void learn(self, Simulation sim) noexcept nogil


cdef class Heuristic:
    cdef Heuristic next                   # asked when this one has nothing to say
    cdef readonly bint needs_amaf

    cdef void begin(self, Simulation sim) noexcept nogil
    cdef bint concludes(self, Simulation sim) noexcept nogil
    cdef Step suggest(self, Simulation sim) noexcept nogil
    cdef void learn(self, Simulation sim) noexcept nogil
