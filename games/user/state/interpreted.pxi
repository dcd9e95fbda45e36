"""Rules that run as Python. Every method takes the GIL."""

from games.support.sync cimport now

from games.support.errors import InputError
from games.user.adapter import GUARD
from games.user.audit import Audit, check_legal

# Only the rules know the size of a position, but none is larger than they have had time to write.
cdef double REMEMBERED_SECONDS = 0.1


cdef class PythonState(UserState):
    cdef readonly object situation
    cdef object audit                   # of the searches from that game's position, or None
    cdef tuple trail                    # the steps since, as the audit takes them
    cdef int taken                      # how many steps came after the last `copy_from`
    cdef bint audited                   # whether this simulation is to be played again
    cdef bint in_playout

    def __init__(self, adapter):
        self.enter(adapter.start)
        if self.failed:
            raise self.error
        self.settle()

    cdef void enter(self, situation):
        self.situation, self.player, self.listed = situation, situation.player, UNKNOWN
        if not situation.steps:
            self.finish(situation.rewards, situation.quality)

    cdef void settle(self):
        """In a position of the real game."""
        self.audit = None if self.adapter.trusted else Audit(self.adapter, self.situation)
        self.trail, self.taken = (), 0

    cdef void load(self, UserState other) noexcept nogil:
        UserState.load(self, other)
        self.in_playout = (<PythonState>other).in_playout
        with gil:
            self.situation = (<PythonState>other).situation

    cdef void copy_from(self, State other) noexcept nogil:
        with gil:
            if self.taken and not self.failed:
                try:
                    self.audited = self.audit.review(self.trail if self.audited else (), self.taken)
                except BaseException as error:
                    self.fail(error)
            self.audit, self.trail = (<PythonState>other).audit, (<PythonState>other).trail
            self.load(<UserState>other)
        self.taken, self.in_playout = 0, False

    cdef int list_steps(self) noexcept nogil:
        cdef int count = 0
        with gil:
            for step in self.situation.steps:
                self.steps[count] = step
                count += 1
        return count

    cdef void play(self, Step step) noexcept nogil:
        if self.failed:
            return
        with gil:
            try:
                after = self.after(step)
                self.enter(after)
                self.ply += 1
                if self.audit is not None:
                    self.trail = self.trail, step, after.player, after.steps, after.rewards
                    self.taken += 1
                    if self.over and not self.in_playout:
                        self.audit.review_ending(self.trail, self.hurried)
            except BaseException as error:
                self.fail(error)

    cdef object after(self, Step step):
        """Every simulation passes through the top of the tree, where the rules are asked once."""
        cdef dict remembered = self.adapter.remembered
        key = id(self.situation), step
        if (found := remembered.get(key)) is None:
            check_legal(self.situation, step)
            began = now()
            # With the situation itself, so that no other can get its id.
            found = self.adapter.after(self.situation, step), self.situation
            if not self.in_playout and self.adapter.remembered_seconds < REMEMBERED_SECONDS:
                self.adapter.remembered_seconds += now() - began
                remembered[key] = found
        return found[0]

    cdef Step sample(self, Rng* rng, bint heavy) noexcept nogil:
        self.in_playout = True
        return UserState.sample(self, rng, heavy)

    cdef void play_out(self, Rng* rng, bint heavy, Line* line, Outcome* outcome) noexcept nogil:
        cdef Rng same_draws = rng[0]
        cdef int count = line.count
        # Taken once here, the GIL is not handed back and forth at every step.
        with gil:
            if heavy or self.over or self.audited:
                State.play_out(self, rng, heavy, line, outcome)
                return
            try:
                self.play_at_random(rng, line)
            except KeyboardInterrupt as error:
                self.fail(error)
            except BaseException as error:
                # With every check, the same playout says better what is wrong.
                line.count = count
                State.play_out(self, &same_draws, False, line, outcome)
                self.fail(GUARD.reworded(error))
        self.judge(outcome)

    cdef void play_at_random(self, Rng* rng, Line* line):
        """Nothing is checked but the rewards, and `player` is called only for the line."""
        cdef int player = self.player, played = 0, most = line.limit - line.count
        cdef bint in_place = self.adapter.trusted
        adapter, rules, state = self.adapter, self.adapter.rules, self.situation.state
        cdef list moves = self.situation.moves
        if in_place:
            state, legal_moves, next_state = rules.in_place(state)
        else:
            legal_moves, next_state = rules.legal_moves, rules.next_state
        while moves and played < most:
            move = moves[below(rng, len(moves))]
            if not (played and self.brief):
                player = adapter.player_in(state) if played else player
                append(line, adapter.step_of(state, move), player)
            if in_place:
                next_state(move)
                moves = legal_moves()
            else:
                state = next_state(state, move)
                given = legal_moves(state)
                moves = given if type(given) is list else list(given)
            played += 1
        self.ply += played
        if self.audit is not None:
            self.taken += played
        if not moves:
            self.finish(rules.rewards(state), 0 if adapter.grade is None else adapter.grade(state))

    cdef void finish(self, rewards, double quality):
        cdef int count = 0
        cdef double reward
        for reward in rewards:
            if count == self.players or not -1 <= reward <= 1:
                raise ValueError(f"a reward of {reward}")
            self.rewards[count] = reward
            count += 1
        if count < self.players or not 0 <= quality <= 1 or isinstance(rewards, (dict, set)):
            raise ValueError(f"the rewards {rewards}, or a quality of {quality}")
        self.quality = quality
        self.conclude()

    cpdef void advance(self, Step step):
        self.adapter.remembered, self.adapter.remembered_seconds = {}, 0
        UserState.advance(self, step)
        self.settle()
