"""The base class of a game's proofs."""

from games.base.state cimport buffer_of


cdef class Prover:
    cdef int prove(self, State state, Step* steps, int count, uint8_t* verdicts) noexcept nogil:
        """Mark steps that surely lose, or one that surely wins, and return a bound on the steps
        that the game then has left. It may be slow."""
        return 0

    def proofs(self, State state):
        """What `prove` says of the candidates: True for a win and False for a loss."""
        candidates = state.candidate_steps()
        cdef Buffer steps = buffer_of(candidates), marks = Buffer(len(candidates), 1)
        cdef uint8_t* verdicts = <uint8_t*>marks.data
        self.prove(state, <Step*>steps.data, len(candidates), verdicts)
        return {step: verdicts[i] == WINS for i, step in enumerate(candidates) if verdicts[i]}
