"""The base class of a game's immediate reward."""

from games.base.state cimport player_of, step_of


cdef class ImmediateReward:
    """A position of its own, with whatever the game keeps beside it to value steps quickly."""

    cdef ImmediateReward copy(self):
        raise NotImplementedError

    cdef void copy_from(self, ImmediateReward other) noexcept nogil:
        self.state.copy_from(other.state)

    cdef double reward_of(self, Step step) noexcept nogil:
        """What a legal step would earn the player to move."""
        return 0

    cdef double play(self, Step step) noexcept nogil:
        """Take a legal step, and return what it earned."""
        self.state.play(step)
        return 0

    cdef void catch_up(
        self, ImmediateReward start, Line* line, State reached, double* gathered
    ) noexcept nogil:
        """Go to the state that a line has reached, and add what each player earned on the way."""
        cdef int32_t entry
        self.copy_from(start)
        for entry in line.entries[:line.count]:
            gathered[player_of(entry)] += self.play(step_of(entry))

    def reward(self, Step step):
        return self.reward_of(step)

    def advance(self, Step step):
        return self.play(step)
