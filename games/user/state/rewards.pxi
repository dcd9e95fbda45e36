"""What the players of a user's game have earned, and who has won."""

from libc.limits cimport INT_MAX
from libc.math cimport fabs

from games.base.state cimport Earnings, declare

# All that a position has earned, and how long a simulation may go on earning.
cdef struct Account:
    Earnings earnings
    double scores[MAX_PLAYERS]          # since the start of the game, with no discount
    int horizon                         # the ply at which it ends


cdef class RewardedState(State):
    """The search cannot take an exception, so one ends the game and waits in `error`."""

    cdef readonly object adapter
    cdef Account account
    cdef double rewards[MAX_PLAYERS]    # of a finished game, as the rules gave them
    cdef double quality, discount
    cdef bint grades                    # whether the rules give a quality
    cdef int in_shares                  # whether they give 0 for a loss, or UNKNOWN

    def __cinit__(self, adapter):
        self.adapter, self.players, self.earnings = adapter, adapter.players, &self.account.earnings
        self.scored, self.discount = adapter.scale.scored, adapter.discount
        self.in_shares = UNKNOWN if adapter.scale.in_shares is None else adapter.scale.in_shares
        self.grades = adapter.grade is not None
        self.restart()

    cdef void restart(self) noexcept:
        """Count the returns from here."""
        memset(self.earnings, 0, sizeof(Earnings))
        self.earnings.weight, self.account.horizon = 1, INT_MAX

    def look_ahead(self, int horizon):
        if self.scored:
            self.account.horizon = self.ply + min(horizon or INT_MAX // 2, self.adapter.reach)

    @property
    def scores(self):
        return tuple([score for score in self.account.scores[:self.players]])

    cdef void fail(self, error) noexcept:
        self.failed = self.over = True
        self.error = self.error or error

    cdef inline void earn(self, double* rewards) noexcept nogil:
        cdef int player
        for player in range(self.players):
            self.earnings.returns[player] += self.earnings.weight * rewards[player]
            self.account.scores[player] += rewards[player]

    cdef inline void go_on(self) noexcept nogil:
        """After a step that has not ended the game. A move's rolls share its discount."""
        if self.scored and self.player != CHANCE:
            self.earnings.weight *= self.discount
            if self.ply >= self.account.horizon:
                memset(self.rewards, 0, sizeof(self.rewards))
                self.over, self.quality = True, 0

    cdef void conclude(self) noexcept nogil:
        """After `rewards` is filled. Python is asked only what their scale is, or what is wrong."""
        cdef double total = 0
        cdef bint whole = True, negative = False, raw = False
        for reward in self.rewards[:self.players]:
            total += fabs(reward)
            whole, negative = whole and reward in (0, 1), negative or reward < 0
            raw = raw or fabs(reward) > 1 or self.players == 1 and reward not in (-1, 0, 1)
        self.over = True
        self.earn(self.rewards)
        cdef bint shares = not negative and (whole or fabs(total - 1) < 1e-6)
        cdef bint fits_scale = self.in_shares == 0 and not raw or self.in_shares == 1 and shares
        if total and not (self.scored or fits_scale):
            self.ask_for_scale()

    # Each `except` has a method to itself, since Cython takes the GIL on every way out of one.
    cdef void ask_for_scale(self) noexcept with gil:
        try:
            self.in_shares = self.adapter.scale.takes(self.given_rewards())
            self.scored = self.adapter.scale.scored
        except BaseException as error:
            self.fail(error)

    cdef tuple given_rewards(self):
        return tuple([reward for reward in self.rewards[:self.players]]) if self.over else ()

    cdef bint has_won(self, int player) noexcept nogil:
        """As `winners_by` has it."""
        cdef double* scores = self.account.scores
        cdef double score
        cdef bint beats_one = self.players == 1 and scores[0] > 0
        for score in scores[:self.players]:
            if score > scores[player]:
                return False
            beats_one = beats_one or score < scores[player]
        return beats_one

    cdef int winner(self) noexcept nogil:
        cdef int player
        for player in range(self.players):
            if self.has_won(player):
                return player
        return 1 if self.players == 1 and self.account.scores[0] < 0 else NO_WINNER

    cdef void judge(self, Outcome* outcome) noexcept nogil:
        """With scores, it says only who is ahead; a quality of -1 is for the search to fill in."""
        cdef int player
        if self.scored:
            declare(outcome, self.winner(), self.ply, self.quality if self.grades else -1)
            for player in range(self.players if outcome.winner != NO_WINNER else 0):
                outcome.rewards[player] = 2 * self.has_won(player) - 1
            return
        if self.failed or not self.over:
            declare(outcome, NO_WINNER, self.ply, 0)
            return
        declare(outcome, self.winner(), self.ply, self.quality)
        for player in range(self.players):
            if self.in_shares != 1:
                outcome.rewards[player] = self.rewards[player]
            elif outcome.winner != NO_WINNER or self.rewards[player] == 1:
                outcome.rewards[player] = 2 * self.rewards[player] - 1
