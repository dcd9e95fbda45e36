"""The base class of a game's immediate reward."""


cdef class Scorer:
    """A position of its own, with whatever the game keeps beside it to price steps quickly."""

    cdef Scorer copy(self):
        raise NotImplementedError

    cdef void copy_from(self, Scorer other) noexcept nogil:
        self.state.copy_from(other.state)

    cdef int worth(self, Step step) noexcept nogil:
        """What a legal step would earn the player to move."""
        return 0

    cdef int play(self, Step step) noexcept nogil:
        """Take a legal step, and return what it earned."""
        self.state.play(step)
        return 0

    def price(self, Step step):
        return self.worth(step)

    def advance(self, Step step):
        return self.play(step)
