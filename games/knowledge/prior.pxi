"""The base class of a game's prior."""

from libc.math cimport expf, logf


cdef class Prior(MoveModel):
    cdef void log_priors(self, State state, Step* steps, int count, float* logs) noexcept nogil:
        """The logarithm of the softmax of the steps' ratings."""
        cdef float best = -1e9, total = 0
        cdef int i
        self.rate(state, steps, count, logs)
        for i in range(count):
            best = max(best, logs[i])
        for i in range(count):
            logs[i] -= best
            total += expf(logs[i])
        cdef float shift = logf(total)
        for i in range(count):
            logs[i] -= shift
