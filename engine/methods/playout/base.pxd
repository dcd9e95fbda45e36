from engine.simulation.simulation cimport Simulation
from games.base.state cimport Step


cdef class Playout:
    cdef bint heavy

    cdef Step sample(self, Simulation sim) noexcept nogil
    cdef void play_out(self, Simulation sim) noexcept nogil
    cdef void learn(self, Simulation sim) noexcept nogil
