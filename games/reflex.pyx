"""The base class of a game's learned playouts."""


cdef class Reflex(Expert):
    cdef Step sample(self, State state, Rng* rng) noexcept nogil:
        return state.sample(rng, True)

    cdef void play_out(self, State state, Rng* rng, Line* line, Outcome* outcome) noexcept nogil:
        state.play_out(rng, True, line, outcome)

    def sample_step(self, State state, Rng seed):
        return self.sample(state, &seed)
