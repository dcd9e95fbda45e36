# The heavy playout's replies to the last move. Each returns PASS if it has none.

from libc.stdint cimport uint8_t, uint32_t, uint64_t

from games.go.board cimport (
    DIGIT, EMPTY, PASS, Board, colour_of, count_corners, count_sides, in_atari, is_legal,
    last_liberty, side,
)
from games.go.reading cimport can_escape, counter_capture, find_liberties, room_beyond
from games.go.shapes cimport shape_at
from games.go.tactics cimport is_self_atari, vital_point
from games.support.rng cimport Rng, below

cdef enum:
    MAX_REPLIES = 10


cdef inline size_t nakade_reply(Board* board, int player) noexcept nogil:
    cdef size_t near, point
    cdef uint32_t sides
    cdef int direction
    for direction in range(4):
        near = side(board.last, direction, board.stride)
        if board.colour[near] == EMPTY:
            sides = count_sides(board, near)
            # A quick test for the end of a small space.
            if (
                (sides >= EMPTY)
                & (sides + count_corners(board, near) < 4 * EMPTY)
                & (sides & colour_of(player) * DIGIT == 0)
            ):
                point = vital_point(board, near, player)
                if point != PASS:
                    return point
    return PASS


cdef inline size_t atari_reply(Board* board, int player, Rng* rng, bint reads) noexcept nogil:
    """Capture the last stone played, or rescue a chain that it put in atari; if it `reads`, not
    into a ladder."""
    cdef size_t replies[MAX_REPLIES]
    cdef uint64_t liberties = board.liberties[board.chain[board.last]]
    cdef size_t near, point
    cdef int count = 0, direction
    if in_atari(liberties):
        replies[0] = last_liberty(liberties)
        count += is_legal(board, replies[0], player)
    for direction in range(4):
        near = side(board.last, direction, board.stride)
        liberties = board.liberties[board.chain[near]]
        if not ((board.colour[near] == colour_of(player)) & in_atari(liberties)):
            continue
        point = counter_capture(board, board.chain[near], player)
        if point == PASS or not is_legal(board, point, player):
            point = last_liberty(liberties)
            if not is_legal(board, point, player) or is_self_atari(board, point, player):
                continue
            if reads and not can_escape(board, near, player):
                continue
        replies[count] = point
        count += 1
    return replies[below(rng, count)] if count else PASS


cdef inline bint gains_liberties(
    Board* board, size_t head, size_t point, size_t other
) noexcept nogil:
    """Whether a chain with these two liberties would have more after extending to the first."""
    cdef size_t two[2]
    cdef size_t near
    cdef int direction
    if room_beyond(board, point, other) >= 2:
        return True
    for direction in range(4):
        near = side(point, direction, board.stride)
        if (board.colour[near] == board.colour[head]) & (board.chain[near] != head):
            if find_liberties(board, near, two) > 2:
                return True
    return False


cdef inline size_t liberty_reply(Board* board, int player, Rng* rng) noexcept nogil:
    """Where the last move leaves a chain two liberties, take the one at which it could grow."""
    cdef size_t replies[MAX_REPLIES]
    cdef size_t two[2]
    cdef size_t stone, head, before = PASS
    cdef int count = 0, direction, i
    for direction in range(5):
        stone = board.last if direction == 4 else side(board.last, direction, board.stride)
        head = board.chain[stone]
        if (direction < 4 and board.colour[stone] != colour_of(player)) or head == before:
            continue
        before = head
        if find_liberties(board, head, two) == 2:
            for i in range(2):
                if gains_liberties(board, head, two[i], two[1 - i]):
                    replies[count] = two[i]
                    count += not is_self_atari(board, two[i], player)
    return replies[below(rng, count)] if count else PASS


cdef inline size_t shape_reply(Board* board, int player, uint8_t* shapes, Rng* rng) noexcept nogil:
    cdef size_t replies[9]
    cdef size_t point, corner = board.last - board.stride - 1
    cdef int empties = 0, count = 0, i
    for i in range(9):
        point = replies[empties] = corner + i // 3 * board.stride + i % 3
        empties += board.colour[point] == EMPTY
    for i in range(empties):
        point = replies[count] = replies[i]
        count += shapes[shape_at(board, point, player)]
    while count:
        i = below(rng, count)
        if is_legal(board, replies[i], player) and not is_self_atari(board, replies[i], player):
            return replies[i]
        count -= 1
        replies[i] = replies[count]
    return PASS


cdef inline size_t reply(Board* board, int player, uint8_t* shapes, Rng* rng) noexcept nogil:
    if board.colour[board.last] != colour_of(player ^ 1):
        return PASS
    cdef size_t point = atari_reply(board, player, rng, True)
    if point == PASS:
        point = nakade_reply(board, player)
    if point == PASS:
        point = liberty_reply(board, player, rng)
    return point if point != PASS else shape_reply(board, player, shapes, rng)
