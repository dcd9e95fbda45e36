# The Go playout: sensible moves under simple ko, until both players pass.
#
# It is heavy if it is given `shapes`, and with NULL uniformly random.

from libc.stdint cimport int32_t, uint8_t, uint32_t

from games.base.state cimport Line, entry_of
from games.go.board cimport PASS, Board, is_sensible, place, skip
from games.go.replies cimport reply
from games.go.tactics cimport is_blunder
from games.support.rng cimport Rng, below, put_back, random_bits, scale


cdef inline size_t choose(Board* board, int player, Rng* rng, uint8_t* shapes) noexcept nogil:
    cdef size_t point = PASS if shapes == NULL else reply(board, player, shapes, rng)
    return point if point != PASS else draw(board, player, rng, shapes != NULL)


cdef inline void set_aside(Board* board, uint32_t index, uint32_t end) noexcept nogil:
    cdef size_t point = board.empties[index], other = board.empties[end]
    board.empties[index], board.empties[end] = other, point
    board.slot[other], board.slot[point] = index, end


cdef inline size_t draw(Board* board, int player, Rng* rng, bint heavy) noexcept nogil:
    """Uniformly among the sensible moves, setting each rejected point aside."""
    cdef uint32_t count = board.empty_count, index
    cdef size_t point
    while count:
        index = below(rng, count)
        point = board.empties[index]
        if is_sensible(board, point, player) and not (heavy and is_blunder(board, point, player)):
            return point
        count -= 1
        set_aside(board, index, count)
    return PASS


cdef inline size_t draw_early(Board* board, int player, Rng* rng, uint32_t* bits) noexcept nogil:
    """The same light draw, from `bits` that were made a draw ahead: after a mispredicted branch
    they are ready."""
    cdef uint32_t count = board.empty_count, index
    cdef size_t point
    while count:
        index, bits[0] = scale(bits[0], count), random_bits(rng)
        point = board.empties[index]
        if is_sensible(board, point, player):
            return point
        count -= 1
        set_aside(board, index, count)
    return PASS


cdef inline void run_playout(
    Board* board, int player, int passes, Rng* rng, uint8_t* shapes, Line* line
) noexcept nogil:
    cdef int32_t* entry = line.entries + line.count
    cdef int32_t* end = line.entries + line.limit
    cdef Rng local = rng[0]
    cdef size_t point
    cdef uint32_t bits = random_bits(&local) if shapes == NULL else 0
    while passes < 2 and entry < end:
        if shapes == NULL:
            point = draw_early(board, player, &local, &bits)
        else:
            point = choose(board, player, &local, shapes)
        if point == PASS:
            skip(board)
            passes += 1
        else:
            place(board, point, player)
            passes = 0
        entry[0] = entry_of(point, player)
        entry += 1
        player ^= 1
    line.count = entry - line.entries
    if shapes == NULL:
        put_back(&local)
    rng[0] = local
