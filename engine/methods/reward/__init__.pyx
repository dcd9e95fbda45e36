"""Rewards: what a simulation's outcome is worth."""

from games.base.state cimport State


cdef class Reward:
    """Win or loss: the game's own rewards."""

    # What it looks at in a simulation beside the result, of "quality", "length" and "moves".
    reads = frozenset()

    def __init__(self, State start):
        pass

    def inherit(self, earlier):
        """Take over what lasts a game from the same method's last search for this player."""

    cdef void shape(self, Simulation sim) noexcept nogil:
        """Change `sim.rewards`, which starts as a copy of the outcome's."""


cdef class Joined(Reward):
    cdef Reward first, second

    def __init__(self, Reward first, Reward second):
        self.first, self.second = first, second

    @property
    def reads(self):
        return self.first.reads | self.second.reads

    def inherit(self, Joined earlier):
        self.first.inherit(earlier.first)
        self.second.inherit(earlier.second)

    cdef void shape(self, Simulation sim) noexcept nogil:
        self.first.shape(sim)
        self.second.shape(sim)


include "baselines.pxi"
include "bonus.pxi"
include "immediate.pxi"
include "formula.pxi"
include "expectation.pxi"
include "finished.pxi"
