"""Playouts that draw their moves by learned weights."""

from engine.methods.playout cimport Policy
from engine.simulation cimport Simulation
from games.reflex cimport Reflex
from games.state cimport State, Step


cdef class Learned(Policy):
    cdef Reflex reflex

    def __init__(self, State start, Reflex reflex):
        self.reflex = reflex

    cdef Step sample(self, Simulation sim) noexcept nogil:
        return self.reflex.sample(sim.state, &sim.rng)

    cdef void play_out(self, Simulation sim) noexcept nogil:
        self.reflex.play_out(sim.state, &sim.rng, &sim.line, &sim.outcome)
