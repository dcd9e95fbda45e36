"""The base class of a game's evaluation."""


cdef class Evaluation:
    cdef float advantage(self, State state) noexcept nogil:
        """The lead of the player to move, in an unfinished game for two. The unit is such that the
        expected reward is about its tanh."""
        return 0

    def advantage_in(self, State state):
        return self.advantage(state)
