"""Rewards: what a simulation's outcome is worth."""

from games.base.state cimport State


cdef class Reward:
    """Win or loss: the game's own rewards."""

    def __init__(self, State start):
        pass

    cdef void shape(self, Simulation sim) noexcept nogil:
        """Change `sim.rewards`, which starts as a copy of the outcome's."""


cdef class Joined(Reward):
    cdef Reward first, second

    def __init__(self, Reward first, Reward second):
        self.first, self.second = first, second

    cdef void shape(self, Simulation sim) noexcept nogil:
        self.first.shape(sim)
        self.second.shape(sim)
