"""Hex's learned playout: save a bridge, or else draw a move from a short list by its patterns.

The list holds the empty cells of the last stone's pattern, and a few from anywhere on the board.
Their odds are learned by policy gradient, so they fit the rough play of playouts, which no game
record shows. That is how a playout comes to defend an edge template.
"""

from libc.math cimport exp
from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t, uint32_t
from libc.string cimport memcpy

from games.base.state cimport Buffer, Line, Outcome, State, Step, entry_of
from games.hex.board cimport MAX_CELLS, Board, bridge_saves
from games.hex.knowledge.local_patterns cimport (
    PATTERN_CELLS, RING_BITS, RING_LOW_BITS, LocalPatterns, add_stone, code_at, define_pattern,
    empty_cells, encode,
)
from games.hex.playout cimport conclude, fill_cell, reduce
from games.hex.state cimport HexState
from games.knowledge cimport WEIGHT_SCALE, PlayoutPolicy
from games.support.arrays cimport floats_of
from games.support.cpu cimport bit_tricks, lowest_bit, use_wide, wide
from games.support.rng cimport Rng, below

from games.knowledge.features import FeatureGroup

cdef enum:
    RINGS = 1 << RING_BITS
    FAR = PATTERN_CELLS         # a move's *way* is its place in the last stone's pattern, or this
    WAYS = FAR + 1
    FAR_OPTIONS = 2
    MOST_OPTIONS = PATTERN_CELLS + FAR_OPTIONS
    BANDS = 7                   # three rows from each edge, and the middle
    PLACES = BANDS * BANDS
    CHECK_EVERY = 12            # so many moves, in its second half, a playout looks for a winner

# The groups, in order, and where their weights start.
cdef enum:
    RING, BRIDGES, LAST_RING, LAST_BRIDGES, PLACED_RING, PLACE, WIDTH

cdef enum:
    BY_WAY = WAYS * RINGS
    PLACE_START = PLACED_RING * BY_WAY + PLACES * RINGS
    LOWEST = -128 * WIDTH       # of a rating

PLAYOUT_GROUPS = (
    FeatureGroup("playout ring by way", BY_WAY),
    FeatureGroup("playout bridges by way", BY_WAY),
    FeatureGroup("playout way by the last ring", BY_WAY),
    FeatureGroup("playout way by the last bridges", BY_WAY),
    FeatureGroup("playout ring by place", PLACES * RINGS),
    FeatureGroup("playout place by way", WAYS * PLACES),
)

# One move's list. Each option's odds run from the end of those before it to its own.
cdef struct Choice:
    int count, taken
    uint32_t ends[MOST_OPTIONS]
    int cells[MOST_OPTIONS]
    int32_t features[MOST_OPTIONS][WIDTH]       # only for the gradient

cdef bint WIDE = use_wide()
bit_tricks()[0] = WIDE
cdef uint32_t ODDS[-2 * LOWEST]                 # by rating
for rating in range(LOWEST, -LOWEST):
    ODDS[rating - LOWEST] = int(min(max(4096 * exp(rating / <double>WEIGHT_SCALE), 1), 2**28))


cdef inline int band_of(int at, int size) noexcept nogil:
    return at if at < 3 and 2 * at < size else max(3, BANDS - (size - at))


cdef inline void describe(
    HexPlayoutPolicy self, int cell, int way, uint32_t last, int player, int32_t* features
) noexcept nogil:
    cdef uint32_t code = code_at(&self.local, cell, player)
    features[RING] = way * RINGS + code % RINGS
    features[BRIDGES] = way * RINGS + code // RINGS
    features[LAST_RING] = last % RINGS * WAYS + way
    features[LAST_BRIDGES] = last // RINGS * WAYS + way
    features[PLACED_RING] = self.places[player][cell] * RINGS + code % RINGS
    features[PLACE] = way * PLACES + self.places[player][cell]


cdef inline uint32_t odds_of(int8_t* table, int32_t* features) noexcept nogil:
    cdef int rating = table[PLACE_START + features[PLACE]], group
    for group in range(PLACE):
        rating += table[group * BY_WAY + features[group]]
    return ODDS[rating - LOWEST]


cdef inline uint32_t offer(
    HexPlayoutPolicy self, Choice* choice, int at, int cell, int way, uint32_t last, int player,
    bint noted,
) noexcept nogil:
    cdef int32_t features[WIDTH]
    describe(self, cell, way, last, player, features)
    choice.cells[at] = cell
    if noted:
        memcpy(choice.features[at], features, sizeof(features))
    return odds_of(self.table, features)


cdef inline Step choose(
    HexPlayoutPolicy self, Board* board, int player, Rng* rng, Choice* choice, bint noted
) noexcept nogil:
    cdef uint32_t last = code_at(&self.local, board.last, player) if board.last else 0
    cdef uint32_t saves = bridge_saves(last & RING_LOW_BITS, empty_cells(last) & RING_LOW_BITS, 2)
    cdef uint32_t total = 0, drawn
    cdef uint32_t near = saves or (empty_cells(last) if board.last else 0)
    cdef int count = 0, taken = 0, cell, way, i
    if not saves:
        for count in range(FAR_OPTIONS):
            cell = board.empties[below(rng, board.empty_count)]
            total += offer(self, choice, count, cell, FAR, 0, player, noted)
            choice.ends[count] = total
        count = FAR_OPTIONS
    while near:
        way = lowest_bit(near) >> 1
        cell = board.last + self.local.ways[player][way]
        total += offer(self, choice, count, cell, way, last, player, noted)
        choice.ends[count] = total
        near, count = near & (near - 1), count + 1
    drawn = below(rng, total)
    for i in range(MOST_OPTIONS):
        taken += (drawn >= choice.ends[i]) & (i < count)
    choice.count, choice.taken = count, taken
    return choice.cells[taken]


cdef inline bint is_won(Board* board, int empty_count) noexcept nogil:
    """The Y reduction gives 0 until a player has connected."""
    cdef int16_t grid[MAX_CELLS]
    memcpy(grid, board.grid, sizeof(grid))
    cdef int verdict = reduce(board, empty_count)
    memcpy(board.grid, grid, sizeof(grid))
    return verdict != 0


cdef inline void run(
    HexPlayoutPolicy self, HexState state, Rng* rng, Line* line, Outcome* outcome, Choice* notes
) noexcept nogil:
    """`notes`, unless it is NULL, gets each move's choice."""
    cdef Board* board = &state.board
    cdef int empty_count = board.empty_count, player = state.player, time, cell
    cdef int next_check = empty_count // 2
    cdef Choice* choice = &self.choice
    cdef Rng local = rng[0]
    for time in range(empty_count):
        cell = choose(self, board, player, &local, notes + time if notes else choice, notes != NULL)
        fill_cell(board, cell, player, time)
        add_stone(&self.local, cell, player)
        line.entries[line.count + time] = entry_of(cell, player)
        player ^= 1
        if time == next_check:
            if is_won(board, empty_count):
                break
            next_check += CHECK_EVERY
    rng[0] = local
    conclude(board, empty_count, state.ply, line, outcome)


cdef wide run_wide(
    HexPlayoutPolicy self, HexState state, Rng* rng, Line* line, Outcome* outcome
) noexcept nogil:
    run(self, state, rng, line, outcome, NULL)


cdef void credit(HexPlayoutPolicy self, Choice* choice, float gain, float* totals) noexcept nogil:
    cdef float each = <float>1 / choice.ends[choice.count - 1], share
    cdef float* pair
    cdef int i, group
    for i in range(choice.count):
        share = each * (choice.ends[i] - (choice.ends[i - 1] if i else 0))
        for group in range(WIDTH):
            pair = totals + 2 * (self.starts[group] + choice.features[i][group])
            pair[0] += gain * ((i == choice.taken) - share)
            pair[1] += share * (1 - share)


cdef class HexPlayoutPolicy(PlayoutPolicy):
    cdef LocalPatterns local
    cdef uint8_t places[2][MAX_CELLS]
    cdef Choice choice

    learns_by_gradient = True

    def __init__(self):
        super().__init__(PLAYOUT_GROUPS)
        define_pattern(&self.local, AROUND + BRIDGED)

    cdef void look(self, State state) noexcept nogil:
        cdef Board* board = &(<HexState>state).board
        cdef int cell, column, row
        if self.local.width != board.width or self.local.height != board.height:
            for cell in range(board.stride, board.stride * (board.height + 1)):
                column = band_of(cell % board.stride, board.width) % BANDS
                row = band_of(cell // board.stride - 1, board.height)
                self.places[0][cell] = BANDS * row + column
                self.places[1][cell] = BANDS * column + row
        encode(&self.local, board)

    cdef void describe(self, State state, Step step, int32_t* features) noexcept nogil:
        cdef Board* board = &(<HexState>state).board
        cdef uint32_t last = code_at(&self.local, board.last, state.player)
        cdef uint32_t near = empty_cells(last) if board.last else 0
        cdef int way = FAR, i
        for i in range(PATTERN_CELLS):
            if near >> 2 * i & 1 and board.last + self.local.ways[state.player][i] == step:
                way = i
        describe(self, step, way, 0 if way == FAR else last, state.player, features)

    cdef Step sample(self, State state, Rng* rng) noexcept nogil:
        self.look(state)
        return choose(self, &(<HexState>state).board, state.player, rng, &self.choice, False)

    cdef void play_out(self, State state, Rng* rng, Line* line, Outcome* outcome) noexcept nogil:
        if state.over:
            state.judge(outcome)
            return
        self.look(state)
        if WIDE:
            run_wide(self, <HexState>state, rng, line, outcome)
        else:
            run(self, <HexState>state, rng, line, outcome, NULL)

    def add_gradient(self, HexState start, int playouts, Rng seed, totals):
        if start.over or self.weights is None or totals.size != 2 * len(self.weights):
            raise ValueError("a gradient needs an open game, weights, and two totals for each")
        cdef float* sums = floats_of(totals, totals.size)
        cdef HexState state = start.copy()
        cdef Buffer entries = Buffer(MAX_CELLS, sizeof(int32_t))
        cdef Buffer choices = Buffer(start.board.empty_count, sizeof(Choice))
        cdef Choice* notes = <Choice*>choices.data
        cdef Line line = Line(<int32_t*>entries.data, 0, MAX_CELLS)
        cdef Outcome outcome
        cdef float gathered = 0, gain
        cdef int done, time
        for done in range(playouts):
            state.copy_from(start)
            self.look(state)
            line.count = 0
            run(self, state, &seed, &line, &outcome, notes)
            # The baseline must not depend on this playout, or the gradient would be biased.
            gain = outcome.rewards[start.player] - gathered / (done + 1)
            gathered += outcome.rewards[start.player]
            for time in range(line.count):
                credit(self, notes + time, -gain if time & 1 else gain, sums)
        return gathered / playouts
