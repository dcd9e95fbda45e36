"""The base class of a game's learned playouts."""


cdef class PlayoutPolicy(MoveModel):
    # Whether the weights are learned by `add_gradient`, and not from the moves of games.
    learns_by_gradient = False

    cdef Step sample(self, State state, Rng* rng) noexcept nogil:
        return state.sample(rng, True)

    cdef void play_out(self, State state, Rng* rng, Line* line, Outcome* outcome) noexcept nogil:
        state.play_out(rng, True, line, outcome)

    def sample_step(self, State state, Rng seed):
        return self.sample(state, &seed)

    def add_gradient(self, start, playouts, seed, totals):
        """Play out from a position, and return the mover's mean reward.

        Each weight has a row of two float32 totals, to which every choice adds. With p the chance
        of an option that has the feature, the first gains (1 if it was taken, less p) times what
        the player won beyond their usual reward, and the second gains p·(1 - p).
        """
        raise NotImplementedError
