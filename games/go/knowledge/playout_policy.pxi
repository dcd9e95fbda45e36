"""Go's learned playout: the heavy one's replies, and then moves of a shape that players like.

It buys more playouts with less care. It reads no ladders, looks for a nakade or a fight of two
liberties only every other time, and stops once a capture has put the result beyond doubt.
"""

from functools import lru_cache

from libc.math cimport exp
from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t, uint64_t

from games.base.state cimport Buffer, Line, Outcome, State, Step, entry_of
from games.go.area cimport score
from games.go.board cimport (
    EDGE, PASS, Board, area_of, colour_of, in_atari, is_sensible, place, side, skip,
)
from games.go.playout cimport draw
from games.go.replies cimport atari_reply, liberty_reply, nakade_reply, shape_reply
from games.go.shapes cimport SHAPES, can_occur, shape_at
from games.go.state cimport GoState, contact_shapes
from games.go.tactics cimport is_self_atari
from games.knowledge cimport WEIGHT_SCALE, PlayoutPolicy
from games.support.cpu cimport use_wide, wide
from games.support.rng cimport Rng, random_bits, scale

from games.knowledge.features import FeatureGroup, pattern

cdef enum:
    TRIES = 3                   # draws that a poor shape may be refused in
    MERCY = 22                  # a lead in stones of this share of the board, in hundredths

cdef enum:
    PLAYOUT_SHAPE, URGENCY

# A shape that is rated this much above an empty one is never refused.
cdef double WELCOME = 0.5

# As in `shape_at`, from the highest bit down.
NEIGHBOURS = [(-1, -1), (-1, 1), (1, 1), (1, -1), (-1, 0), (0, 1), (1, 0), (0, -1)]
# The playout reads only the first. The second takes the credit that a shape does not deserve.
PLAYOUT_GROUPS = (
    pattern("playout shape", NEIGHBOURS, 4, SQUARE), FeatureGroup("playout urgency", 17)
)

cdef bint WIDE = use_wide()

# By shape.
cdef struct Tables:
    uint8_t* contacts
    uint8_t* chances            # of being accepted, in 256ths


cdef inline uint32_t digits_of(uint32_t shape) noexcept nogil:
    cdef uint32_t digits = 0
    cdef int bit
    for bit in range(8):
        digits |= ((shape >> bit & 1) | (shape >> (bit + 7) & 2)) << 2 * bit
    return digits


@lru_cache(maxsize=8)
def chances_by(bytes weights):
    cdef Buffer chances = Buffer(SHAPES, sizeof(uint8_t))
    cdef int8_t* table = <int8_t*><char*>weights
    cdef double rating
    cdef int shape
    for shape in range(SHAPES):
        if can_occur(shape):
            rating = (table[digits_of(shape)] - table[0]) / <double>WEIGHT_SCALE
            (<uint8_t*>chances.data)[shape] = <uint8_t>(255 * exp(min(rating - WELCOME, 0)))
    return chances


cdef inline size_t quick_reply(Board* board, int player, uint8_t* shapes, Rng* rng) noexcept nogil:
    if board.colour[board.last] != colour_of(player ^ 1):
        return PASS
    cdef uint64_t coins = random_bits(rng)
    cdef size_t point = atari_reply(board, player, rng, False)
    if point == PASS and coins & 1:
        point = nakade_reply(board, player)
    if point == PASS and coins & 2:
        point = liberty_reply(board, player, rng)
    return point if point != PASS else shape_reply(board, player, shapes, rng)


cdef inline size_t choose(Board* board, int player, Rng* rng, Tables tables) noexcept nogil:
    cdef size_t point = quick_reply(board, player, tables.contacts, rng)
    cdef uint64_t bits
    if point != PASS:
        return point
    for _ in range(TRIES):
        bits = random_bits(rng)
        point = board.empties[scale(<uint32_t>bits, board.empty_count)]
        if bits >> 56 < tables.chances[shape_at(board, point, player)]:
            if is_sensible(board, point, player) and not is_self_atari(board, point, player):
                return point
    return draw(board, player, rng, True)


cdef inline void run(GoState state, Rng* rng, Tables tables, Line* line) noexcept nogil:
    """The lead that ends it must be one over the komi, and one over the start too."""
    cdef Board* board = &state.board
    cdef int32_t* entry = line.entries + line.count
    cdef int32_t* end = line.entries + line.limit
    cdef int player = state.player, passes = state.passes, lead = board.stones[0] - board.stones[1]
    cdef int margin = max(MERCY * area_of(board) // 100, <int>MERCY // 2)
    cdef int high = max(lead, <int>state.komi) + margin, low = min(lead, <int>state.komi) - margin
    cdef Rng local = rng[0]
    cdef size_t point
    while passes < 2 and entry < end and low <= lead <= high:
        point = choose(board, player, &local, tables)
        passes = passes + 1 if point == PASS else 0
        if point == PASS:
            skip(board)
        elif place(board, point, player):
            lead = board.stones[0] - board.stones[1]
        entry[0] = entry_of(point, player)
        entry += 1
        player ^= 1
    line.count = entry - line.entries
    rng[0] = local


cdef wide run_wide(GoState state, Rng* rng, Tables tables, Line* line) noexcept nogil:
    run(state, rng, tables, line)


cdef class GoPlayoutPolicy(PlayoutPolicy):
    cdef Buffer chances
    cdef Tables tables

    def __init__(self):
        super().__init__(PLAYOUT_GROUPS)

    def use(self, bytes weights):
        super().use(weights)
        self.chances = chances_by(weights)
        self.tables = Tables(contact_shapes(), <uint8_t*>self.chances.data)

    cdef void describe(self, State state, Step step, int32_t* features) noexcept nogil:
        """A pass, or a reply beside the last move, has a shape that no point of a board can."""
        cdef Board* board = &(<GoState>state).board
        cdef int from_corner = step - board.last + board.stride + 1, urgency = 0, direction
        cdef size_t near
        features[PLAYOUT_SHAPE], features[URGENCY] = SHAPES - 1, 16
        if step == PASS:
            return
        if board.last and 0 <= from_corner < 3 * board.stride and from_corner % board.stride < 3:
            urgency = 8
        else:
            features[PLAYOUT_SHAPE] = digits_of(shape_at(board, step, state.player))
        for direction in range(4):
            near = side(step, direction, board.stride)
            if board.colour[near] < EDGE and in_atari(board.liberties[board.chain[near]]):
                urgency |= 1 + (board.colour[near] == colour_of(state.player))
        features[URGENCY] = urgency + 4 * is_self_atari(board, step, state.player)

    cdef Step sample(self, State state, Rng* rng) noexcept nogil:
        return choose(&(<GoState>state).board, state.player, rng, self.tables)

    cdef void play_out(self, State state, Rng* rng, Line* line, Outcome* outcome) noexcept nogil:
        cdef int before = state.ply - line.count
        if WIDE:
            run_wide(<GoState>state, rng, self.tables, line)
        else:
            run(<GoState>state, rng, self.tables, line)
        score(&(<GoState>state).board, (<GoState>state).komi, before + line.count, outcome)
