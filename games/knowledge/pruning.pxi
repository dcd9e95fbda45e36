"""The base class of a game's analysis of inferior moves."""

from games.base.state cimport buffer_of


cdef class InferiorMoves:
    cdef int prune(self, State state, Step* steps, int count) noexcept nogil:
        """Move a set of steps that holds a best one to the front, and return its size."""
        return count

    def kept(self, State state):
        """What `prune` leaves of the candidates."""
        candidates = state.candidate_steps()
        cdef Buffer steps = buffer_of(candidates)
        cdef int count = self.prune(state, <Step*>steps.data, len(candidates))
        return [step for step in (<Step*>steps.data)[:count]]
