"""The base class of a game's prior."""

from games.support.softmax cimport log_softmax


cdef class Prior(MoveModel):
    cdef void log_priors(self, State state, Step* steps, int count, float* logs) noexcept nogil:
        """The logarithm of the softmax of the steps' ratings."""
        self.rate(state, steps, count, logs)
        log_softmax(logs, count, 1)
