"""The base class of a game's immediate reward."""


cdef class ImmediateReward:
    """A position of its own, with whatever the game keeps beside it to value steps quickly."""

    cdef ImmediateReward copy(self):
        raise NotImplementedError

    cdef void copy_from(self, ImmediateReward other) noexcept nogil:
        self.state.copy_from(other.state)

    cdef int reward_of(self, Step step) noexcept nogil:
        """What a legal step would earn the player to move."""
        return 0

    cdef int play(self, Step step) noexcept nogil:
        """Take a legal step, and return what it earned."""
        self.state.play(step)
        return 0

    def reward(self, Step step):
        return self.reward_of(step)

    def advance(self, Step step):
        return self.play(step)
