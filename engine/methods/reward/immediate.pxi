"""A win for whoever gathered more of a game's immediate reward (Hung and Chen)."""

from libc.string cimport memcpy

from games.base.state cimport NO_WINNER, Outcome, declare
from games.knowledge cimport ImmediateReward, replay


cdef class AccumulatedReward(Reward):
    reads = frozenset({"moves"})

    cdef ImmediateReward start, position

    def __init__(self, ImmediateReward start, int horizon):
        self.start, self.position = start, start.copy()
        self.horizon = horizon

    cdef void shape(self, Simulation sim) noexcept nogil:
        cdef int lead = replay(self.position, self.start, &sim.line)
        cdef Outcome gathered
        declare(&gathered, NO_WINNER if lead == 0 else lead < 0, sim.outcome.ply, 0)
        memcpy(sim.rewards, gathered.rewards, sizeof(sim.rewards))
        if self.horizon and not self.position.state.over:
            sim.outcome = gathered      # a game that was cut short has no other result
