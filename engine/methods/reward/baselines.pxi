"""The simpler ways to grade a result that the papers compare their bonuses against."""

from libc.math cimport pow


cdef class Quality(Reward):
    """r = sign(r)·q, with q stretched so that `even` becomes 0 and 1 stays 1."""

    reads = frozenset({"quality"})

    cdef double even

    def __init__(self, State start, double even=0):
        self.even = even

    cdef void shape(self, Simulation sim) noexcept nogil:
        cdef double quality = (sim.outcome.quality - self.even) / (1 - self.even)
        cdef int player
        for player in range(sim.start.players):
            sim.rewards[player] = result_for(sim, player) * quality


cdef class Score(Reward):
    """On a scale of 0..1, a draw is γ, and q takes a win up from there and a loss down."""

    reads = frozenset({"quality"})

    cdef double gamma

    def __init__(self, State start, double gamma):
        self.gamma = gamma

    cdef void shape(self, Simulation sim) noexcept nogil:
        cdef int player, side
        cdef double room
        for player in range(sim.start.players):
            side = result_for(sim, player)
            room = 1 - self.gamma if side > 0 else self.gamma
            sim.rewards[player] = 2 * (self.gamma + side * room * sim.outcome.quality) - 1


cdef class Decay(Reward):
    """r·γ^d, for a simulation of d moves."""

    reads = frozenset({"length"})

    cdef double gamma

    def __init__(self, State start, double gamma):
        self.gamma = gamma

    cdef void shape(self, Simulation sim) noexcept nogil:
        cdef double factor = pow(self.gamma, sim.outcome.ply - sim.start.ply)
        cdef int player
        for player in range(sim.start.players):
            sim.rewards[player] *= factor
