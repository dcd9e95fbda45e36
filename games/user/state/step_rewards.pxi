"""A game's step rewards, as its immediate reward."""

from games.knowledge cimport ImmediateReward


cdef class StepRewards(ImmediateReward):
    """A move is worth what it earns its player, less what it earns the only rival."""

    cdef UserState own, spare
    cdef Rng rng

    def __init__(self, UserState state not None, boundary=None, formula=None):
        self.state = self.own = state.copy()
        self.spare = state.copy()

    cdef ImmediateReward copy(self):
        return StepRewards(self.own)

    cdef double reward_of(self, Step step) noexcept nogil:
        self.spare.copy_from(self.own)
        return self.earned_by(self.spare, step)

    cdef double play(self, Step step) noexcept nogil:
        return self.earned_by(self.own, step)

    cdef double earned_by(self, UserState state, Step step) noexcept nogil:
        cdef int player = state.player
        memset(state.earnings.returns, 0, sizeof(state.earnings.returns))
        state.play(step)
        if state.waiting != NO_STEP:
            state.play(state.sample(&self.rng, False))
        cdef double* earned = state.earnings.returns
        return earned[player] - (earned[1 - player] if state.players == 2 else 0)

    cdef void catch_up(
        self, ImmediateReward start, Line* line, State reached, double* gathered
    ) noexcept nogil:
        cdef int player
        self.own.copy_from(reached)
        for player in range(reached.players):
            gathered[player] += self.own.earnings.returns[player]
            if reached.over:
                gathered[player] -= self.own.earnings.weight * self.own.rewards[player]
