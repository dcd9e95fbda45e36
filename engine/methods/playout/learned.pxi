"""Playouts that draw their moves by learned weights."""

from games.base.state cimport State
from games.knowledge cimport PlayoutPolicy


cdef class LearnedPlayout(Playout):
    cdef PlayoutPolicy policy

    def __init__(self, State start, PlayoutPolicy policy):
        self.policy = policy

    cdef Step sample(self, Simulation sim) noexcept nogil:
        return self.policy.sample(sim.state, &sim.rng)

    cdef void play_out(self, Simulation sim) noexcept nogil:
        self.policy.play_out(sim.state, &sim.rng, &sim.line, &sim.outcome)
