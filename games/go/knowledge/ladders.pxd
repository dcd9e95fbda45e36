# Ladders as KataGo's networks know them. Unlike the quick reading in reading.pxd, this follows
# every capture that the defender has, and a ladder that needs a ko fails.

from libc.stdint cimport uint16_t

from games.go.board cimport (
    DIGIT, EMPTY, MAX_SIDE, PASS, Board, area_of, colour_of, copy_board, count_sides, in_atari,
    is_legal, last_liberty, place, side,
)
from games.go.reading cimport find_liberties, room_beyond

cdef enum:
    MAX_NODES = 25000           # a ladder that takes more reading fails
    MAX_LINE = MAX_SIDE * MAX_SIDE * 3 // 2 + 2
    MAX_DEFENCES = 32

# A board cannot take a move back. But ladders seldom fork, so a line is replayed from the start.
cdef struct Ladder:
    Board* start
    Board board                 # after `played` moves of the line
    int played                  # -1 before the first copy
    int nodes, defender
    size_t stone
    uint16_t line[MAX_LINE]     # the attacker's moves have the even places


cdef inline void return_to(Ladder* ladder, int depth) noexcept nogil:
    cdef int i
    if ladder.played != depth:
        copy_board(&ladder.board, ladder.start)
        for i in range(depth):
            if ladder.line[i] != PASS:
                place(&ladder.board, ladder.line[i], ladder.defender ^ 1 ^ i & 1)
        if depth == 1:
            ladder.board.ko = PASS
        ladder.played = depth


cdef inline bint try_move(Ladder* ladder, int depth, size_t point) noexcept nogil:
    """Play it as the line's move at that depth, if it is legal."""
    cdef int player = ladder.defender ^ 1 ^ depth & 1
    return_to(ladder, depth)
    if not is_legal(&ladder.board, point, player):
        return False
    place(&ladder.board, point, player)
    ladder.line[depth], ladder.played = point, depth + 1
    ladder.nodes += 1
    return True


cdef inline int find_captures(Board* board, size_t first, uint16_t* points) noexcept nogil:
    """The moves that capture a neighbour of a chain, with room left for one more."""
    cdef size_t stone = first, near
    cdef int count = 0, direction, i
    cdef int enemy = colour_of(board.colour[first] == colour_of(0))
    while True:
        for direction in range(4):
            near = side(stone, direction, board.stride)
            if board.colour[near] == enemy and in_atari(board.liberties[board.chain[near]]):
                points[count], i = last_liberty(board.liberties[board.chain[near]]), 0
                while points[i] != points[count]:
                    i += 1
                count += i == count and count < MAX_DEFENCES - 1
        stone = board.next[stone]
        if stone == first:
            return count


cdef inline bint is_ko_mouth(Board* board, size_t point, int player) noexcept nogil:
    """Whether the player's stones surround a point, and just one, a lone stone, is in atari."""
    cdef int in_danger = 0, direction
    cdef size_t near
    if count_sides(board, point) & (colour_of(player ^ 1) | EMPTY) * DIGIT:
        return False
    for direction in range(4):
        near = side(point, direction, board.stride)
        if board.colour[near] == colour_of(player) and in_atari(board.liberties[board.chain[near]]):
            in_danger += board.chain_size[board.chain[near]]
    return in_danger == 1


cdef inline bint dies_in_double_ko(Ladder* ladder, int depth, size_t* two) noexcept nogil:
    """Both liberties are kos, and neither a connection nor a capture would gain a third."""
    cdef Board* board = &ladder.board
    cdef uint16_t captures[MAX_DEFENCES]
    cdef size_t after[2]
    cdef size_t point
    for point in two[:2]:
        if not is_ko_mouth(board, point, ladder.defender):
            return False
    if find_captures(board, ladder.stone, captures):
        return False
    for point in two[:2]:
        return_to(ladder, depth)
        place(board, point, ladder.defender)
        ladder.played = -1
        if find_liberties(board, point, after) > 2:
            return False
    return True


cdef inline bint attack_works(Ladder* ladder, int depth) noexcept nogil:
    cdef size_t two[2]
    cdef int room[2]
    cdef int count = find_liberties(&ladder.board, ladder.stone, two), i, first
    if count != 2:
        return count < 2
    for i in range(2):
        room[i] = room_beyond(&ladder.board, two[i], two[1 - i])
    if dies_in_double_ko(ladder, depth, two):
        return True
    first = room[1] > room[0]
    for i in range(first, first + 2):
        if room[~i & 1] < 3 and try_move(ladder, depth, two[i & 1]):
            if defence_fails(ladder, depth + 1):
                return True
    return False


cdef inline bint defence_fails(Ladder* ladder, int depth) noexcept nogil:
    cdef Board* board = &ladder.board
    cdef uint16_t points[MAX_DEFENCES]
    cdef size_t head = board.chain[ladder.stone], liberty
    cdef int count, i
    if depth > area_of(board) * 3 // 2:
        return True
    if ladder.nodes >= MAX_NODES or board.ko != PASS or not in_atari(board.liberties[head]):
        return False
    liberty = last_liberty(board.liberties[head])
    if count_sides(board, liberty) >= 3 * EMPTY:
        return False
    count = find_captures(board, head, points)
    for i in range(count):
        if try_move(ladder, depth, points[i]) and not attack_works(ladder, depth + 1):
            return False
        if points[i] == liberty:
            liberty = PASS
    if liberty == PASS or not try_move(ladder, depth, liberty):
        return True
    return attack_works(ladder, depth + 1)


cdef inline bint is_laddered(Board* board, size_t stone, size_t atari) noexcept nogil:
    """Whether a chain is lost after that atari, or after PASS if it is in atari already.
    The defender may retake a ko at once."""
    cdef Ladder ladder
    ladder.start, ladder.stone, ladder.line[0] = board, stone, atari
    ladder.defender, ladder.played, ladder.nodes = board.colour[stone] == colour_of(1), -1, 0
    if atari != PASS and not is_legal(board, atari, ladder.defender ^ 1):
        return False
    return_to(&ladder, 1)
    return defence_fails(&ladder, 1)
