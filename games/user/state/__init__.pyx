# distutils: define_macros = CYTHON_USE_TYPE_SPECS=1
# In place of the limited API, since here Python is the hot path. The base classes need type specs.
"""A position of a user's game: what interpreted rules and compiled ones have in common."""

from libc.math cimport fabs
from libc.string cimport memcpy

from games.base.state cimport (
    MAX_PLAYERS, NO_STEP, NO_WINNER, Buffer, Line, Outcome, State, Step, append, declare,
)
from games.support.rng cimport Rng, below

from games.user import adapter as limits

cdef int MAX_PLAYOUT = limits.MAX_PLAYOUT

cdef enum:
    UNKNOWN = -1


cdef class UserState(State):
    """The search cannot take an exception, so one ends the game and waits in `error`."""

    cdef readonly object adapter
    cdef readonly tuple history         # of a real game: the history before, and the last step
    cdef Buffer step_buffer
    cdef Step* steps
    cdef int listed                     # how many steps there are, or UNKNOWN
    cdef double rewards[MAX_PLAYERS]    # of a finished game, as the rules gave them
    cdef double quality
    cdef int in_shares                  # whether the rules give 0 for a loss, or UNKNOWN
    cdef UserState trial                # on which to try a step
    cdef int patience, tried            # after so many tries, it asks whether it is hurried

    def __cinit__(self, adapter):
        self.adapter, self.players, self.history = adapter, adapter.players, ()
        self.step_space, self.max_choices = limits.STEP_SPACE, limits.MAX_CHOICES
        self.max_playout = MAX_PLAYOUT
        self.step_buffer = Buffer(self.max_choices, sizeof(Step), False)
        self.steps, self.listed = <Step*>self.step_buffer.data, UNKNOWN
        self.in_shares = UNKNOWN if adapter.scale.in_shares is None else adapter.scale.in_shares

    cdef int list_steps(self) noexcept nogil:
        """Fill `steps`, with none twice, and count them."""
        return 0

    cdef void load(self, UserState other) noexcept nogil:
        """Copy the position alone."""
        State.copy_from(self, other)
        self.listed, self.tried, self.quality = UNKNOWN, 0, other.quality
        if self.over:
            memcpy(self.rewards, other.rewards, sizeof(self.rewards))

    cdef State blank(self):
        cdef UserState twin = type(self).__new__(type(self), self.adapter)
        twin.history = self.history
        return twin

    cdef void fail(self, error) noexcept:
        self.failed = self.over = True
        self.error = self.error or error

    cdef inline int choices(self) noexcept nogil:
        if self.listed == UNKNOWN:
            self.listed = self.list_steps()
        return self.listed

    cdef int legal(self, Step* steps) noexcept nogil:
        memcpy(steps, self.steps, self.choices() * sizeof(Step))
        return self.listed

    cdef bint allows(self, Step step) noexcept nogil:
        cdef int i
        for i in range(self.choices()):
            if self.steps[i] == step:
                return True
        return False

    cdef Step sample(self, Rng* rng, bint heavy) noexcept nogil:
        cdef Step step = self.winning_step() if heavy else NO_STEP
        if heavy and step == NO_STEP:
            step = self.saving_step(rng)
        return self.steps[below(rng, self.choices())] if step == NO_STEP else step

    cdef void conclude(self) noexcept nogil:
        """After `rewards` is filled. Python is asked only what their scale is, or what is wrong."""
        cdef double total = 0
        cdef bint whole = True, negative = False
        for reward in self.rewards[:self.players]:
            total += fabs(reward)
            whole, negative = whole and reward in (0, 1), negative or reward < 0
        self.over = True
        if total == 0 or self.in_shares == 0:
            return
        if self.in_shares == UNKNOWN or negative or not (whole or fabs(total - 1) < 1e-6):
            self.ask_for_scale()

    # Each `except` has a method to itself, since Cython takes the GIL on every way out of one.
    cdef void ask_for_scale(self) noexcept with gil:
        try:
            self.in_shares = self.adapter.scale.takes(self.given_rewards())
        except BaseException as error:
            self.fail(error)

    cdef tuple given_rewards(self):
        return tuple([reward for reward in self.rewards[:self.players]]) if self.over else ()

    cdef bint has_won(self, int player) noexcept nogil:
        """As `winners_by` has it."""
        cdef bint beats_one = self.players == 1 and self.rewards[0] > 0
        for reward in self.rewards[:self.players]:
            if reward > self.rewards[player]:
                return False
            beats_one = beats_one or reward < self.rewards[player]
        return beats_one

    cdef int winner(self) noexcept nogil:
        cdef int player
        for player in range(self.players):
            if self.has_won(player):
                return player
        return 1 if self.players == 1 and self.rewards[0] < 0 else NO_WINNER

    cdef void judge(self, Outcome* outcome) noexcept nogil:
        cdef int player
        if self.failed or not self.over:
            declare(outcome, NO_WINNER, self.ply, 0)
            return
        declare(outcome, self.winner(), self.ply, self.quality)
        for player in range(self.players):
            if self.in_shares != 1:
                outcome.rewards[player] = self.rewards[player]
            elif outcome.winner != NO_WINNER or self.rewards[player] == 1:
                outcome.rewards[player] = 2 * self.rewards[player] - 1

    cdef bint tries(self, Step step) noexcept nogil:
        """Take a step on `trial`, unless the search is hurried or has failed."""
        self.tried += 1
        if self.failed or (self.trial is None or self.tried > self.patience) and not self.may_try():
            return False
        self.trial.load(self)
        self.trial.play(step)
        return self.trial_is_sound()

    cdef bint may_try(self) noexcept with gil:
        try:
            self.trial = self.trial or <UserState>self.blank()
            if self.hurried is None or not self.hurried():
                self.tried = 0
                return True
        except BaseException as error:
            self.fail(error)
        return False

    cdef bint trial_is_sound(self) noexcept nogil:
        if self.trial.failed:
            with gil:
                self.fail(self.trial.error)
        return not self.failed

    cdef Step winning_step(self) noexcept nogil:
        for step in self.steps[:self.choices()]:
            if not self.tries(step):
                break
            if self.trial.over and self.trial.has_won(self.player):
                return step
        return NO_STEP

    cdef bint trial_is_safe(self) noexcept nogil:
        if self.trial.over:
            return self.trial.has_won(self.player) or self.trial.winner() == NO_WINNER
        self.tried += self.trial.choices()
        return self.trial.player == self.player or self.trial.winning_step() == NO_STEP

    cdef Step saving_step(self, Rng* rng) noexcept nogil:
        """The rules cannot pass the turn, so a threat shows as some steps being unsafe."""
        cdef Step chosen = NO_STEP
        cdef int safe = 0
        for step in self.steps[:self.choices()]:
            if not self.tries(step):
                return NO_STEP
            if self.trial_is_safe():
                safe += 1
                chosen = step if below(rng, safe) == 0 else chosen
            if not self.trial_is_sound():
                return NO_STEP
        return chosen if safe < self.listed else NO_STEP

    cpdef void advance(self, Step step):
        """If the rules fail, the position stays as it was."""
        cdef UserState after = <UserState>self.blank()
        after.load(self)
        after.play(step)
        if after.failed:
            raise after.error
        self.load(after)
        self.history, self.in_shares = (self.history, step), after.in_shares


include "interpreted.pxi"
include "heap.pxi"
include "numbering.pxi"
include "compiled.pxi"
include "knowledge.pxi"
include "compiled_knowledge.pxi"
