"""Playouts that draw their moves by learned weights."""

from engine.methods.playout.base cimport Policy
from engine.simulation.simulation cimport Simulation
from games.knowledge.playout_policy cimport Reflex
from games.base.state cimport State, Step


cdef class Learned(Policy):
    cdef Reflex reflex

    def __init__(self, State start, Reflex reflex):
        self.reflex = reflex

    cdef Step sample(self, Simulation sim) noexcept nogil:
        return self.reflex.sample(sim.state, &sim.rng)

    cdef void play_out(self, Simulation sim) noexcept nogil:
        self.reflex.play_out(sim.state, &sim.rng, &sim.line, &sim.outcome)
