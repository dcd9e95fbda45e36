# The Hex playout: fill the whole board, then find out who connected, and when.
#
# The second half is the Y reduction of Schensted and Titus. With its guard stones, a full Hex
# board is a triangular board of the game Y, and replacing every cell by the majority colour of
# the small triangle that it heads gives a Y board one size smaller with the same winner. Here a
# cell holds more than a colour: +(STONE - t) for a black stone placed at time t, and the negative
# for a white one. The median of three is their majority at every time at once, so the last cell
# left names the winner by its sign and the deciding move by its size. There is no branch in it.

from libc.stdint cimport INT8_MAX, int16_t, int32_t, uint32_t, uint64_t

from games.base.state cimport NO_STEP, Line, Outcome, Step, declare, entry_of
from games.hex.board cimport LANES, STONE, Board, bridge_saves, neighbour, take_empty
from games.support.cpu cimport bit_tricks, lowest_bit
from games.support.rng cimport Rng, below, random_bits, scale


cdef extern from "games/hex/reduction.h" nogil:
    int reduce_rows "ply_reduce_rows"(int16_t* cells, int width, int height, int base)


cdef inline int16_t median(int16_t a, int16_t b, int16_t c) noexcept nogil:
    cdef int16_t low = a if a < b else b
    cdef int16_t high = b if a < b else a
    high = c if c < high else high
    return high if low < high else low


cdef inline void shrink(int16_t* cells, int16_t* next_row, int count) noexcept nogil:
    """Whole vectors only: the guard cells that this runs into keep their values."""
    cdef int i
    for i in range((count + LANES - 1) & -LANES):
        cells[i] = median(cells[i], cells[i + 1], next_row[i])


cdef inline int reduce(Board* board, int empty_count) noexcept nogil:
    """Bytes tell apart only the last 126 of the playout's `empty_count` stones. As a rule one of
    those decides."""
    cdef int16_t* cells = board.grid + board.stride
    cdef int stride = board.stride, height = board.height, side
    cdef int base = STONE - 1 - empty_count, verdict
    if bit_tricks()[0] and stride <= LANES and height <= LANES:
        verdict = reduce_rows(cells, board.width, height, base)
        if -INT8_MAX < verdict < INT8_MAX:
            return verdict + base * ((verdict > 0) - (verdict < 0))
    for side in range(board.width + height - 2, 0, -1):
        shrink(cells, cells + stride, min(side, height) * stride)
    return cells[0]


cdef inline Step bridge_step(Board* board, int player, Rng* rng) noexcept nogil:
    """The cell that keeps a bridge of `player` whole after the last stone intruded, if any."""
    cdef uint32_t own = 0, empty = 0, saves
    cdef int direction, value, turn
    if board.last == 0:
        return NO_STEP
    for direction in range(6):
        value = board.grid[neighbour(board.last, direction, board.stride)]
        own |= <uint32_t>(value * (1 - 2 * player) > 0) << direction
        empty |= <uint32_t>(value == 0) << direction
    saves = bridge_saves(own, empty, 1)
    if not saves:
        return NO_STEP
    turn = below(rng, 6)
    direction = (turn + lowest_bit((saves | saves << 6) >> turn)) % 6
    return neighbour(board.last, direction, board.stride)


cdef inline Step heavy_step(Board* board, int player, Rng* rng) noexcept nogil:
    cdef Step step = bridge_step(board, player, rng)
    return step if step != NO_STEP else board.empties[below(rng, board.empty_count)]


cdef inline void fill_cell(Board* board, int cell, int player, int time) noexcept nogil:
    take_empty(board, cell)
    board.grid[cell] = (STONE - 1 - time) * (1 - 2 * player)
    board.last = cell


cdef inline void fill_heavy(Board* board, int player, Rng* rng, int32_t* entries) noexcept nogil:
    cdef int time, cell
    for time in range(board.empty_count):
        cell = heavy_step(board, player, rng)
        fill_cell(board, cell, player, time)
        entries[time] = entry_of(cell, player)
        player ^= 1


cdef inline void insert(int32_t* cells, size_t count, int32_t cell, uint32_t bits) noexcept nogil:
    """At a random place, whose own cell goes to the end."""
    cdef size_t index = scale(bits, count + 1)
    cells[count] = cells[index]
    cells[index] = cell


cdef inline void fill_random(Board* board, int player, Rng* rng, int32_t* entries) noexcept nogil:
    """Shuffle, then deal, two cells at a time. In one loop, each draw would wait for the stone
    before it."""
    cdef size_t count = board.empty_count, pair
    cdef int sign = 1 - 2 * player, stone = (STONE - 1) * sign, time
    cdef uint64_t bits
    cdef Rng local = rng[0]
    for pair in range(count // 2):
        bits = random_bits(&local)
        insert(entries, 2 * pair, board.empties[2 * pair], <uint32_t>bits)
        insert(entries, 2 * pair + 1, board.empties[2 * pair + 1], bits >> 32)
    if count & 1:
        insert(entries, count - 1, board.empties[count - 1], <uint32_t>random_bits(&local))
    rng[0] = local
    for pair in range(count // 2):
        board.grid[entries[2 * pair]], board.grid[entries[2 * pair + 1]] = stone, sign - stone
        stone -= 2 * sign
    if count & 1:
        board.grid[entries[count - 1]] = stone
    for time in range(<int>count):
        entries[time] = entry_of(entries[time], player ^ (time & 1))


cdef inline void run_playout(
    Board* board, int player, int ply, Rng* rng, bint heavy, Line* line, Outcome* outcome
) noexcept nogil:
    cdef int empty_count = board.empty_count
    if heavy:
        fill_heavy(board, player, rng, line.entries + line.count)
    else:
        fill_random(board, player, rng, line.entries + line.count)
    conclude(board, empty_count, ply, line, outcome)


cdef inline void conclude(
    Board* board, int empty_count, int ply, Line* line, Outcome* outcome
) noexcept nogil:
    """Judge a board whose `empty_count` cells have been filled."""
    cdef int verdict = reduce(board, empty_count)
    cdef int length = STONE - (verdict if verdict > 0 else -verdict)
    line.count += length
    declare(
        outcome, verdict < 0, ply + length,
        <float>(empty_count - length) / (board.width * board.height),
    )
