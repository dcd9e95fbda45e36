"""Rules that numba has compiled. Only a fault, or a long lookahead, takes the GIL."""

from libc.string cimport memset

from games.support.sync cimport CACHE_LINE

from games.user.adapter import Situation

cdef struct Report:
    double player, quality
    double rewards[MAX_PLAYERS]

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
    cdef Buffer memory, move_buffer
    cdef char* kept                     # the state
    cdef char* work                     # a copy, which the rules see
    cdef size_t size
    cdef int64_t* moves
    cdef int count, last_ply
    cdef Report report
    cdef Heap heap
    cdef object known                   # the situation, for Python
    cdef bint is_known
    cdef char margin[CACHE_LINE]

    def __cinit__(self, adapter):
        self.numbering, self.size = adapter.moves, adapter.form.size
        self.patience = 1 << 14
        self.entry = <Entry><uintptr_t>adapter.step
        cdef size_t stride = (self.size // CACHE_LINE + 1) * CACHE_LINE
        self.memory = Buffer(2 * (stride + CACHE_LINE), 1)
        self.kept = <char*>self.memory.data + CACHE_LINE - <uintptr_t>self.memory.data % CACHE_LINE
        self.work = self.kept + stride
        self.move_buffer = Buffer(self.max_choices * self.numbering.words, sizeof(int64_t), False)
        self.moves = <int64_t*>self.move_buffer.data

    def __init__(self, adapter):
        cdef bytes packed = adapter.form.pack(adapter.start.state)
        memcpy(self.kept, <char*>packed, self.size)
        memcpy(self.work, self.kept, self.size)
        self.last_ply = MAX_PLAYOUT
        self.make(NULL)
        if self.failed:
            raise self.error

    def __dealloc__(self):
        clear(&self.heap)
        free(self.heap.block)

    @property
    def situation(self):
        if not self.is_known:
            state, steps = self.adapter.form.unpack(self.kept[:self.size]), self.legal_steps()
            self.known = Situation(state, self.player, steps, self.given_rewards(), self.quality)
            self.is_known = True
        return self.known

    cdef inline int64_t call(self, Entry entry, int64_t* move, void* out) noexcept nogil:
        """Returns what the entry does, or 0 after a fault."""
        global heap_in_use
        cdef int64_t result = 0
        cdef Raised* raised = NULL
        heap_in_use, self.heap.stack = &self.heap, <uintptr_t>&result
        cdef int status = entry(&result, &raised, self.kept, self.work, move, out, &self.report)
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
        self.ply, self.is_known = self.ply + (move != NULL), False
        if self.count:
            self.player = <int>self.report.player
            if self.ply >= self.last_ply:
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
        self.count, self.last_ply = (<CompiledState>other).count, (<CompiledState>other).last_ply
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
        for i in range(self.count):
            self.steps[i] = self.step_of(self.moves + i * self.numbering.words)
            highest = max(highest, self.steps[i])
        memset(seen, 0, highest // 8 + 1)
        for i in range(self.count):
            step = self.steps[count] = self.steps[i]
            count += not seen[step // 8] >> step % 8 & 1
            seen[step // 8] |= 1 << step % 8
        return count

    cdef void play(self, Step step) noexcept nogil:
        if not self.failed:
            self.make(self.numbering.move_of(step))

    cdef void play_out(self, Rng* rng, bint heavy, Line* line, Outcome* outcome) noexcept nogil:
        cdef int first = self.ply, last = self.ply + line.limit - line.count
        cdef int64_t* move
        if heavy:
            UserState.play_out(self, rng, heavy, line, outcome)
            return
        while not self.over and self.ply < last:
            move = self.moves + below(rng, self.count) * self.numbering.words
            if self.ply == first or not self.brief:
                append(line, self.step_of(move), self.player)
            self.make(move)
        self.judge(outcome)

    cpdef void advance(self, Step step):
        self.last_ply = self.ply + 1 + MAX_PLAYOUT
        UserState.advance(self, step)
