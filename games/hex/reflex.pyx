"""Hex's learned playout: save a bridge, or else answer beside the last stone as games do.

Each empty neighbour of that stone has odds from its patterns and from its rows. That is how a
playout comes to hold an edge template, to block, and to follow a ladder. Against their sum stand
fixed odds of a random move elsewhere.
"""

from libc.math cimport exp
from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t

from games.cpu cimport use_wide, wide
from games.expert cimport WEIGHT_SCALE
from games.hex.board cimport MAX_CELLS, Board, neighbour, stone_of
from games.hex.playout cimport bridge_step, conclude, fill_cell
from games.hex.stars cimport RING_BITS, Stars, add_stone, code_at, define_star, encode
from games.hex.state cimport HexState
from games.reflex cimport Reflex
from games.rng cimport Rng, below
from games.state cimport NO_STEP, Line, Outcome, State, Step, entry_of

from games.features import Group, pattern
from games.hex.expert import AROUND, BRIDGED, HALF_TURN

cdef enum:
    RINGS = 1 << RING_BITS
    STARS = 3 * 3 * 3 * 3 * 3 * 3 * 3 * 3 * 3 * 3 * 3 * 3
    MARKED = 3                  # in a ring, the other of the last stone and the reply
    BANDS = 7                   # three rows from each edge, and the middle
    FAR = 6                     # in place of a direction from the last stone
    LOWEST = -512               # of a rating
    ELSEWHERE = 256             # the odds of not replying

# The groups, in order.
cdef enum:
    RING, LAST_RING, STAR, PLACE, WIDTH

GROUPS = (
    pattern("playout ring", AROUND, 4, HALF_TURN),
    pattern("playout ring of the last move", AROUND, 4, HALF_TURN),
    pattern("playout star", AROUND + BRIDGED, 3, HALF_TURN),
    Group("playout place", (FAR + 1) * BANDS * BANDS),
)

# A reply's odds are ELSEWHERE · exp(SHARPNESS · (rating - EVEN)), with the rating counted from
# that of a lone stone in the middle of the board.
cdef double SHARPNESS = 0.8, EVEN = 1.3

cdef bint WIDE = use_wide()


cdef inline int band_of(int at, int size) noexcept nogil:
    return at if at < 3 and 2 * at < size else max(3, BANDS - (size - at))


cdef inline void describe(
    HexReflex self, int cell, int last, int direction, int player, int32_t* features
) noexcept nogil:
    cdef uint32_t code = code_at(&self.stars, cell, player)
    cdef int* shifts = self.stars.shifts[player]
    features[RING], features[LAST_RING], features[STAR] = code % RINGS, 0, code >> RING_BITS
    features[PLACE] = self.places[player][cell] + BANDS * BANDS * FAR
    if direction != FAR:
        features[RING] |= MARKED << shifts[(direction + 3) % 6]
        features[LAST_RING] = code_at(&self.stars, last, player) % RINGS
        features[LAST_RING] |= MARKED << shifts[direction]
        features[PLACE] = self.places[player][cell] + BANDS * BANDS * (shifts[direction] >> 1)


cdef inline int rating_of(int8_t* table, int32_t* features) noexcept nogil:
    return (
        table[features[RING]] + table[RINGS + features[LAST_RING]]
        + table[2 * RINGS + features[STAR]] + table[2 * RINGS + STARS + features[PLACE]]
    )


cdef inline Step choose(HexReflex self, Board* board, int player, Rng* rng) noexcept nogil:
    cdef int32_t features[WIDTH]
    cdef uint32_t ends[6]
    cdef uint32_t total = 0, drawn
    cdef int cell = bridge_step(board, player, rng), chosen = 0, direction, if_empty
    if cell != NO_STEP:
        return cell
    if board.last:
        for direction in range(6):
            cell = neighbour(board.last, direction, board.stride)
            if_empty = -<int>(board.grid[cell] == 0)
            describe(self, cell & if_empty, board.last, direction, player, features)
            total += self.odds[rating_of(self.table, features) - LOWEST] & if_empty
            ends[direction] = total
        drawn = below(rng, total + ELSEWHERE)
        if drawn < total:
            for direction in range(5):
                chosen += drawn >= ends[direction]
            return neighbour(board.last, chosen, board.stride)
    return board.empties[below(rng, board.empty_count)]


cdef inline void run(
    HexReflex self, HexState state, Rng* rng, Line* line, Outcome* outcome
) noexcept nogil:
    cdef Board* board = &state.board
    cdef int empty_count = board.empty_count, player = state.player, time, cell
    cdef Rng local = rng[0]
    for time in range(empty_count):
        cell = choose(self, board, player, &local)
        fill_cell(board, cell, player, time)
        add_stone(&self.stars, cell, player)
        line.entries[line.count + time] = entry_of(cell, player)
        player ^= 1
    rng[0] = local
    conclude(board, empty_count, state.ply, line, outcome)


cdef wide run_wide(
    HexReflex self, HexState state, Rng* rng, Line* line, Outcome* outcome
) noexcept nogil:
    run(self, state, rng, line, outcome)


cdef class HexReflex(Reflex):
    cdef Stars stars
    cdef uint8_t places[2][MAX_CELLS]
    cdef uint32_t odds[-2 * LOWEST]     # by rating

    def __init__(self):
        super().__init__(GROUPS)
        define_star(&self.stars, AROUND + BRIDGED)

    def use(self, bytes weights):
        super().use(weights)
        cdef int32_t[WIDTH] lone = [0, 0, 0, BANDS * BANDS * FAR + BANDS * BANDS // 2]
        cdef int base = rating_of(self.table, lone), i
        cdef double rating
        for i in range(-2 * LOWEST):
            rating = (i + LOWEST - base) / <double>WEIGHT_SCALE
            self.odds[i] = <uint32_t>min(ELSEWHERE * exp(SHARPNESS * (rating - EVEN)), 1e8)

    cdef void look(self, State state) noexcept nogil:
        cdef Board* board = &(<HexState>state).board
        cdef int cell, column, row
        if self.stars.width != board.width or self.stars.height != board.height:
            for cell in range(board.stride, board.stride * (board.height + 1)):
                column = band_of(cell % board.stride, board.width) % BANDS
                row = band_of(cell // board.stride - 1, board.height)
                self.places[0][cell] = BANDS * row + column
                self.places[1][cell] = BANDS * column + row
        encode(&self.stars, board)

    cdef void describe(self, State state, Step step, int32_t* features) noexcept nogil:
        cdef Board* board = &(<HexState>state).board
        cdef int direction = FAR, i
        if board.last and board.grid[board.last] == stone_of(state.player ^ 1):
            for i in range(6):
                direction = i if neighbour(board.last, i, board.stride) == step else direction
        describe(self, step, board.last, direction, state.player, features)

    cdef Step sample(self, State state, Rng* rng) noexcept nogil:
        self.look(state)
        return choose(self, &(<HexState>state).board, state.player, rng)

    cdef void play_out(self, State state, Rng* rng, Line* line, Outcome* outcome) noexcept nogil:
        if state.over:
            state.judge(outcome)
            return
        self.look(state)
        if WIDE:
            run_wide(self, <HexState>state, rng, line, outcome)
        else:
            run(self, <HexState>state, rng, line, outcome)
