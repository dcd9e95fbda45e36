from libc.stdint cimport int8_t, int32_t, uint8_t, uint64_t

from games.base.state cimport Buffer, Line, Outcome, State, Step
from games.support.rng cimport Rng

cdef enum:
    MAX_PATTERNS = 16
    MAX_PATTERN_CELLS = 160     # of all of them together
    # A board is painted on a canvas with a margin, so that a pattern never runs off it.
    MARGIN = 4
    CANVAS = 36
    # A spot of the canvas holds a colour in these bits, and the game's own details above them.
    COLOUR = 3
    CONTENTS = 32
    PAIRS = 4                   # of symmetries

ctypedef uint64_t Keys[CONTENTS][PAIRS]

cdef struct Pattern:
    int first, end              # of its own cells, among `offsets`
    int radix
    bint grows                  # whether it goes on from the hash of the pattern before


cdef class Matcher:
    cdef int small, count       # the small patterns come first
    cdef int hash_bits
    cdef Pattern patterns[MAX_PATTERNS]
    cdef int offsets[MAX_PATTERN_CELLS]
    cdef Buffer key_buffer
    cdef Keys* keys             # by cell

    cdef void match(self, uint8_t* centre, int32_t* features) noexcept nogil


cdef inline int spot(int x, int y) noexcept nogil:
    return (y + MARGIN) * CANVAS + x + MARGIN


cdef enum:
    MAX_GROUPS = 32
    WEIGHT_SCALE = 16           # a weight of this much multiplies a step's odds by e


# Rates a position's steps by their features. A prior and a playout policy each have one.
cdef class MoveModel:
    cdef readonly tuple groups
    cdef Matcher matcher
    cdef int width                              # how many groups there are
    cdef int starts[MAX_GROUPS]                 # of each group among the weights
    cdef int slot_bits
    cdef uint8_t canvas[CANVAS * CANVAS]
    cdef bytes weights
    cdef int8_t* table

    cdef void look(self, State state) noexcept nogil
    cdef void describe(self, State state, Step step, int32_t* features) noexcept nogil

    cdef void rate(self, State state, Step* steps, int count, float* logits) noexcept nogil


# How likely each step is to be the best, before any is tried.
cdef class Prior(MoveModel):
    cdef void log_priors(self, State state, Step* steps, int count, float* logs) noexcept nogil


# A learned playout policy: a model whose features are cheap enough for every move of a playout.
cdef class PlayoutPolicy(MoveModel):
    cdef Step sample(self, State state, Rng* rng) noexcept nogil
    cdef void play_out(self, State state, Rng* rng, Line* line, Outcome* outcome) noexcept nogil


# Which steps cannot be better than another.
cdef class InferiorMoves:
    cdef int prune(self, State state, Step* steps, int count) noexcept nogil


cdef enum:
    UNKNOWN = 0
    LOSES = 1
    WINS = 2


# Which steps surely win or lose, long before the game ends.
cdef class Prover:
    cdef int prove(self, State state, Step* steps, int count, uint8_t* verdicts) noexcept nogil


cdef enum:
    OUT_OF_REACH = 3            # a verdict besides the prover's: no work will settle this step


# A search for certain results, which is given its work in small turns.
cdef class Solver:
    cpdef double begin(self, State state)
    cdef double work_on(self, Step step, double work) noexcept nogil
    cdef int verdict(self, Step step) noexcept nogil


# A game's quick opinion of who is winning.
cdef class Evaluation:
    cdef float advantage(self, State state) noexcept nogil


# Ownership and the score, in games that end with a count of points.
cdef class Ownership:
    cdef double count(self, State end, double* owners) noexcept nogil


# Immediate rewards: what a single step earns, in games that can say.
cdef class ImmediateReward:
    cdef State state

    cdef ImmediateReward copy(self)
    cdef void copy_from(self, ImmediateReward other) noexcept nogil
    cdef double reward_of(self, Step step) noexcept nogil
    cdef double play(self, Step step) noexcept nogil
    cdef void catch_up(
        self, ImmediateReward start, Line* line, State reached, double* gathered
    ) noexcept nogil


# A position as a network sees it, and the places of its steps in a policy.
cdef class Planes:
    cdef readonly int count, height, width
    cdef readonly int actions           # the length of a policy
    # A policy starts with so many planes of an action a cell. The rest, such as a pass, follow.
    cdef readonly int action_planes

    cdef void write(self, State state, float* planes) noexcept nogil
    cdef int action(self, State state, Step step) noexcept nogil
