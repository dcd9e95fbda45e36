"""Rules that numba has compiled. Only a fault, or a long lookahead, takes the GIL."""

from games.base.state cimport aligned
from games.support.sync cimport CACHE_LINE

from games.user.adapter import Situation

cdef struct Report:
    double player, quality
    double rewards[MAX_PLAYERS]
    double earned[MAX_PLAYERS]
    double sums[1]                      # and more: the running sums of the chances

# numba's record of an exception.
cdef struct Raised:
    char* pickled
    int size

# A method of `Entries`, as numba calls it. It returns 0, unless it has raised an exception.
ctypedef int (*Entry)(
    int64_t* result, Raised** raised,
    char* kept, char* work, int64_t* move, void* out, Report* report,
) noexcept nogil


cdef class CompiledState(UserState):
    cdef Numbering numbering
    cdef Entry entry
    cdef Entry weighers[2]
    cdef Buffer memory, move_buffer, report_buffer
    cdef char* kept                     # the state
    cdef char* work                     # a copy, which the rules see
    cdef size_t size
    cdef int64_t* moves
    cdef int count, calls_left
    cdef bint weighs                    # whether the rules have `chances`
    cdef Report* report
    cdef Heap heap
    cdef object known                   # the situation, for Python
    cdef bint is_known
    cdef char margin[CACHE_LINE]

    def __cinit__(self, adapter):
        self.numbering, self.size = adapter.moves, adapter.form.size
        self.patience = 1 << 14
        self.entry = <Entry><uintptr_t>adapter.step
        for name in adapter.weighers:
            self.weighers[<int>limits.WEIGHERS.index(name)] = (
                <Entry><uintptr_t>adapter.address_of(name)
            )
        cdef size_t stride = (self.size // CACHE_LINE + 1) * CACHE_LINE
        self.memory = Buffer(2 * (stride + CACHE_LINE), 1)
        self.kept = <char*>aligned(self.memory)
        self.work = self.kept + stride
        self.move_buffer = Buffer(self.max_choices * self.numbering.words, sizeof(int64_t), False)
        self.moves = <int64_t*>self.move_buffer.data
        self.weighs = adapter.weigh is not None
        cdef size_t sums = self.weighs * self.max_choices * sizeof(double)
        self.report_buffer = Buffer(1, sizeof(Report) + sums + CACHE_LINE, False)
        self.report = <Report*>memset(self.report_buffer.data, 0, sizeof(Report))

    def __init__(self, adapter):
        self.calls_left = MAX_PLAYOUT + 1
        self.adopt(adapter.start)
        self.restart()
        self.begin()

    cdef void adopt(self, situation) except *:
        cdef bytes packed = self.adapter.form.pack(situation.state)
        memcpy(self.kept, <char*>packed, self.size)
        memcpy(self.work, self.kept, self.size)
        for player in range(self.players):
            self.report.earned[player] = situation.earned[player] if situation.earned else 0
        self.make(NULL)
        self.outcome = self.key()

    def __dealloc__(self):
        clear(&self.heap)
        free(self.heap.block)

    @property
    def situation(self):
        if not self.is_known:
            state = self.adapter.form.unpack(self.kept[:self.size])
            steps = [step for step in self.steps[:self.list_steps()]]
            player = <int>self.report.player if self.waiting != NO_STEP else self.player
            self.known = Situation(state, player, steps, self.given_rewards(), self.quality)
            self.is_known = True
        return self.known

    cdef inline int64_t call(self, Entry entry, int64_t* move, void* out) noexcept nogil:
        """Returns what the entry does, or 0 after a fault."""
        global heap_in_use
        cdef int64_t result = 0
        cdef Raised* raised = NULL
        heap_in_use, self.heap.stack = &self.heap, <uintptr_t>&result
        cdef int status = entry(&result, &raised, self.kept, self.work, move, out, self.report)
        if status:
            self.explain(entry, raised, move)
        clear(&self.heap)
        return 0 if status else result

    cdef void explain(self, Entry entry, Raised* raised, int64_t* move) noexcept with gil:
        try:
            self.adapter.explain(
                <uintptr_t>entry,
                raised.pickled[:raised.size] if raised else None,
                self.kept[:self.size],
                (<char*>move)[:self.numbering.form.size] if move else None,
            )
        except BaseException as error:
            self.fail(error)

    cdef inline void make(self, int64_t* move) noexcept nogil:
        self.count, self.listed = <int>self.call(self.entry, move, self.moves), UNKNOWN
        self.calls_left, self.is_known = self.calls_left - 1, False
        if self.earns:
            self.earn(self.report.earned)
        if self.count:
            self.player = <int>self.report.player
            self.go_on()
            if self.calls_left <= 0 and not self.scored:
                with gil:
                    self.fail(InputError(
                        f"a game has not ended after {MAX_PLAYOUT} moves; give the rules a limit"
                    ))
        elif not self.failed:
            self.player = (self.player + (move != NULL)) % self.players
            memcpy(self.rewards, self.report.rewards, sizeof(self.rewards))
            self.quality = self.report.quality
            self.conclude()

    cdef void load(self, UserState other) noexcept nogil:
        UserState.load(self, other)
        self.is_known = False
        self.count = (<CompiledState>other).count
        self.calls_left = (<CompiledState>other).calls_left
        self.report.player = (<CompiledState>other).report.player
        if self.weighs and self.report.player == CHANCE:
            memcpy(self.report.sums, (<CompiledState>other).report.sums, self.count * 8)
        memcpy(self.kept, (<CompiledState>other).kept, self.size)
        memcpy(self.work, (<CompiledState>other).kept, self.size)
        memcpy(self.moves, (<CompiledState>other).moves, self.count * self.numbering.words * 8)

    cdef void copy_from(self, State other) noexcept nogil:
        self.load(<UserState>other)

    cdef Step step_of(self, int64_t* move) noexcept nogil:
        cdef Step step = self.numbering.step_of(move)
        if step == NO_STEP:
            with gil:
                self.fail(limits.too_many_moves())
        return max(step, 0)

    cdef int list_steps(self) noexcept nogil:
        cdef uint8_t seen[STEP_SPACE >> 3]
        cdef int i, count = 0
        cdef Step step, highest = 0
        cdef bint weighed = self.weighs and self.report.player == CHANCE
        cdef double* sums = self.report.sums
        for i in range(self.count):
            self.steps[i] = self.step_of(self.moves + i * self.numbering.words)
            highest = max(highest, self.steps[i])
        memset(seen, 0, highest // 8 + 1)
        for i in range(self.count):
            if weighed and sums[i] == (sums[i - 1] if i else 0):
                continue                # an outcome with no chance is none
            step = self.steps[count] = self.steps[i]
            count += not seen[step // 8] >> step % 8 & 1
            seen[step // 8] |= 1 << step % 8
        return count

    cdef void take(self, Step step, Step roll) noexcept nogil:
        if roll != NO_STEP:
            reseed(&self.heap.twister, roll)
        self.make(self.numbering.move_of(step))

    cdef double weight_of(self, int weigher, Step step) noexcept nogil:
        cdef double weight = 0
        self.call(self.weighers[weigher], self.numbering.move_of(step), &weight)
        return weight

    cdef uint64_t key(self) noexcept nogil:
        cdef uint64_t key = 0, word
        for word in (<uint64_t*>self.kept)[:(self.size + 7) // 8]:
            key = scramble(key + word + 1)
        return key

    cdef uint64_t outcome_of(self, Step roll) noexcept nogil:
        if self.trial is None and not self.make_trial():
            return 0
        self.trial.load(self)
        self.trial.play(roll)
        return (<CompiledState>self.trial).key() if self.trial_is_sound() else 0

    cdef inline int64_t* random_move(self, Rng* rng) noexcept nogil:
        cdef int index
        if self.weighs and self.player == CHANCE:
            index = draw_by(self.report.sums, self.count, rng)
        else:
            index = below(rng, self.count)
        return self.moves + index * self.numbering.words

    cdef Step declared_roll(self, Rng* rng) noexcept nogil:
        return self.step_of(self.random_move(rng))

    cdef void play_out(self, Rng* rng, bint heavy, Line* line, Outcome* outcome) noexcept nogil:
        """A simulator's rolls are left out of the line."""
        cdef int most = line.limit - line.count, played = 0
        cdef int64_t* move
        if heavy or self.waiting != NO_STEP:
            UserState.play_out(self, rng, heavy, line, outcome)
            return
        if self.stochastic:
            reseed(&self.heap.twister, random_bits(rng))
        while not self.over and played < most:
            move = self.random_move(rng)
            if not (played and self.brief):
                append(line, self.step_of(move), self.player)
            self.ply, played = self.ply + (self.player != CHANCE), played + 1
            self.make(move)
        self.judge(outcome)

    cpdef void advance(self, Step step):
        self.calls_left = MAX_PLAYOUT + 1
        UserState.advance(self, step)
