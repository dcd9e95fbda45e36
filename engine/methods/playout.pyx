"""Playout policies: how a simulation goes on from the tree's leaf to the end of the game."""


cdef class Policy:
    """The game's own playout, random or heavy, in one call."""

    def __init__(self, bint heavy):
        self.heavy = heavy

    cdef void play_out(self, Simulation sim) noexcept nogil:
        sim.state.play_out(&sim.rng, self.heavy, &sim.line, &sim.outcome)

    cdef void learn(self, Simulation sim) noexcept nogil:
        """Take note of a finished simulation."""
