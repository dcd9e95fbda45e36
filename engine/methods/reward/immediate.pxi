"""A win for whoever gathered most of a game's immediate reward (Hung and Chen)."""

from libc.string cimport memcpy, memset

from games.base.state cimport NO_WINNER, Outcome, declare
from games.knowledge cimport ImmediateReward


cdef class AccumulatedReward(Reward):
    """A lone player has nobody to beat, and keeps the return."""

    reads = frozenset({"moves"})

    cdef ImmediateReward start, position

    def __init__(self, ImmediateReward start, int horizon):
        self.start, self.position = start, start.copy()
        self.horizon = horizon

    cdef void shape(self, Simulation sim) noexcept nogil:
        cdef double gathered[MAX_PLAYERS]
        cdef Outcome outcome
        if sim.start.players == 1:
            return
        memset(gathered, 0, sizeof(gathered))
        self.position.catch_up(self.start, &sim.line, sim.state, gathered)
        declare(&outcome, leader_in(gathered, sim.start.players), sim.outcome.ply, 0)
        memcpy(sim.rewards, outcome.rewards, sizeof(sim.rewards))
        if self.horizon and not (self.position.state.over or sim.scored):
            sim.outcome = outcome       # a game that was cut short has no other result


cdef inline int leader_in(double* gathered, int players) noexcept nogil:
    cdef double most = gathered[0]
    cdef int leader = 0, player
    for player in range(1, players):
        if gathered[player] >= most:
            leader, most = player if gathered[player] > most else NO_WINNER, gathered[player]
    return leader
