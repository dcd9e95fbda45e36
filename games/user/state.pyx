# distutils: define_macros = CYTHON_USE_TYPE_SPECS=1
# In place of the limited API, since here Python is the hot path. The base classes need type specs.
"""The compiled interface over a game written in Python. Every method takes the GIL."""

from games.base.state cimport NO_STEP, NO_WINNER, Outcome, append, declare
from games.support.rng cimport below

from games.user.adapter import MAX_CHOICES, STEP_SPACE, GUARD
from games.user.audit import Audit, check_legal

# A playout that is still going after this many moves counts as a draw.
MAX_PLAYOUT = 10_000
MOST_REMEMBERED = 4000


cdef class UserState(State):
    """The search cannot take an exception, so one ends the game and waits in `error`."""

    def __init__(self, adapter):
        self.adapter, self.players = adapter, adapter.players
        self.step_space, self.max_choices, self.max_playout = STEP_SPACE, MAX_CHOICES, MAX_PLAYOUT
        self.history = ()
        self.settle(adapter.start)

    cdef void enter(self, situation):
        self.situation, self.player, self.over = situation, situation.player, not situation.steps

    cdef void settle(self, situation):
        """Enter a position of the real game."""
        self.enter(situation)
        self.audit = None if self.adapter.trusted else Audit(self.adapter, situation)
        self.trail, self.taken = (), 0

    cdef void fail(self, error) noexcept:
        self.failed = self.over = True
        self.error = self.error or error

    cdef State blank(self):
        cdef UserState twin = UserState(self.adapter)
        twin.history = self.history
        return twin

    cdef void copy_from(self, State other) noexcept nogil:
        with gil:
            if self.taken and not self.failed:
                try:
                    self.audit.review(self.trail, self.taken)
                except BaseException as error:
                    self.fail(error)
            self.situation = (<UserState>other).situation
            self.audit, self.trail = (<UserState>other).audit, (<UserState>other).trail
        self.taken, self.in_playout = 0, False
        State.copy_from(self, other)

    cdef int legal(self, Step* steps) noexcept nogil:
        cdef int count = 0
        with gil:
            for step in self.situation.steps:
                steps[count] = step
                count += 1
        return count

    cdef void play(self, Step step) noexcept nogil:
        with gil:
            try:
                check_legal(self.situation, step)
                if self.audit is None and not self.in_playout:
                    after = self.remembered_after(step)
                else:
                    after = self.adapter.after(self.situation, step)
                self.enter(after)
                self.ply += 1
                if self.audit is not None:
                    self.trail = self.trail, step, after.player, after.steps, after.rewards
                    self.taken += 1
                    if self.over and not self.in_playout:
                        self.audit.review_ending(self.trail, self.hurried)
            except BaseException as error:
                self.fail(error)

    cdef object remembered_after(self, Step step):
        """Every simulation passes through the top of the tree, so trusted rules are asked once."""
        cdef dict remembered = self.adapter.remembered
        key = id(self.situation), step
        if (found := remembered.get(key)) is None:
            # With the situation itself, so that no other can get its id.
            found = self.adapter.after(self.situation, step), self.situation
            if len(remembered) < MOST_REMEMBERED:
                remembered[key] = found
        return found[0]

    cdef void judge(self, Outcome* outcome) noexcept nogil:
        cdef int player
        with gil:
            winners = self.situation.winners
            declare(outcome, winners[0] if winners else NO_WINNER, self.ply, 0)
            outcome.quality = self.situation.quality
            for player, reward in enumerate(self.situation.values):
                outcome.rewards[player] = reward

    cdef Step sample(self, Rng* rng, bint heavy) noexcept nogil:
        cdef Step step = self.winning_step() if heavy else NO_STEP
        self.in_playout = True
        if heavy and step == NO_STEP:
            step = self.saving_step(rng)
        if step != NO_STEP:
            return step
        with gil:
            steps = self.situation.steps
            return steps[below(rng, len(steps))]

    cdef bint allows(self, Step step) noexcept nogil:
        with gil:
            return step in self.situation.steps

    cdef bint is_hurried(self) except -1:
        return self.hurried is not None and self.hurried()

    cdef Step win_in(self, situation) except -2:
        for step in situation.steps:
            if situation.player in self.adapter.after(situation, step).winners:
                return step
        return NO_STEP

    cdef Step winning_step(self) noexcept nogil:
        with gil:
            try:
                return NO_STEP if self.is_hurried() else self.win_in(self.situation)
            except BaseException as error:
                self.fail(error)
                return NO_STEP

    cdef bint is_safe(self, Step step) except -1:
        after = self.adapter.after(self.situation, step)
        if not after.steps:
            return not after.winners or self.player in after.winners
        return after.player == self.player or self.win_in(after) == NO_STEP

    cdef Step safe_step(self, Rng* rng) except -2:
        """The rules cannot pass the turn, so a threat shows as some steps being unsafe."""
        safe = []
        for step in self.situation.steps:
            if self.is_hurried():
                return NO_STEP
            if self.is_safe(step):
                safe.append(step)
        return safe[below(rng, len(safe))] if 0 < len(safe) < len(self.situation.steps) else NO_STEP

    cdef Step saving_step(self, Rng* rng) noexcept nogil:
        with gil:
            try:
                return self.safe_step(rng)
            except BaseException as error:
                self.fail(error)
                return NO_STEP

    cdef void play_out(self, Rng* rng, bint heavy, Line* line, Outcome* outcome) noexcept nogil:
        # Taken once here, the GIL is not handed back and forth at every step.
        with gil:
            if self.adapter.in_place is not None and not heavy and not self.over:
                try:
                    self.play_in_place(rng, line)
                except BaseException as error:
                    self.fail(error)
            State.play_out(self, rng, heavy, line, outcome)

    cdef void play_in_place(self, Rng* rng, Line* line):
        """A random playout on one copy of the state, of which only the last is examined."""
        cdef dict known = self.adapter.steps
        cdef list moves
        cdef int player = self.player, start = line.count, first
        with GUARD:
            state, legal_moves, play, mover, first = self.adapter.in_place(self.situation.state)
            while line.count < line.limit and (moves := legal_moves()):
                player = (<int>mover() + self.players - first) % self.players
                move = moves[below(rng, len(moves))]
                append(line, known[move] if move in known else self.adapter.number(move), player)
                play(move)
            self.enter(self.adapter.examine(state, (player + 1) % self.players))
        self.ply += line.count - start

    cpdef void advance(self, Step step):
        check_legal(self.situation, step)
        self.adapter.remembered.clear()
        self.settle(self.adapter.after(self.situation, step))
        self.history = self.history, step
        self.ply += 1


include "knowledge.pxi"
