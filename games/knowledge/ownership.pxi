"""The base class of a game's count of points."""


cdef class Ownership:
    cdef double count(self, State end, double* owners) noexcept nogil:
        """Count the end of a playout: add +1 at the step of each point that the first player
        owns and -1 for the second's, and return the first player's margin."""
        return 0
