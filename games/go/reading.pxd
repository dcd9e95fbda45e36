# Exact liberties, and ladders.

from libc.stdint cimport uint32_t

from games.go.board cimport (
    EMPTY, NUMBER_MASK, PASS, Board, colour_of, copy_board, count_sides, in_atari, is_legal,
    last_liberty, place, side,
)

cdef enum:
    MAX_RESCUE_WALK = 12        # stones of a chain searched for a neighbour to capture
    MAX_LADDER_STEPS = 60
    MAX_LADDER_FORKS = 4


cdef inline int find_liberties(Board* board, size_t stone, size_t* two) noexcept nogil:
    """Count a chain's liberties as far as three, and write the first two."""
    cdef size_t first = stone, near
    cdef int count = 0, direction
    cdef int stones = board.chain_size[board.chain[stone]]
    # Two points touch no more stones of a chain than this.
    if <int>(board.liberties[board.chain[stone]] & NUMBER_MASK) > min(max(stones, 2), 8):
        return 3
    two[0] = two[1] = PASS
    while True:
        for direction in range(4):
            near = side(stone, direction, board.stride)
            if (board.colour[near] == EMPTY) & (near != two[0]) & (near != two[1]):
                if count == 2:
                    return 3
                two[count] = near
                count += 1
        stone = board.next[stone]
        if stone == first:
            return count


cdef inline size_t counter_capture(Board* board, size_t head, int player) noexcept nogil:
    """A move that captures a neighbour of the player's chain, or PASS."""
    cdef size_t stone = head, near
    cdef int direction
    for _ in range(min(<int>board.chain_size[head], <int>MAX_RESCUE_WALK)):
        for direction in range(4):
            near = side(stone, direction, board.stride)
            if board.colour[near] == colour_of(player ^ 1):
                if in_atari(board.liberties[board.chain[near]]):
                    return last_liberty(board.liberties[board.chain[near]])
        stone = board.next[stone]
    return PASS


cdef inline int room_beyond(Board* board, size_t point, size_t other) noexcept nogil:
    """The empty neighbours of a point, but for one other."""
    cdef size_t gap = point - other if point > other else other - point
    cdef uint32_t empty = count_sides(board, point) // EMPTY
    return empty - (gap == 1 or gap == <size_t>board.stride)


cdef inline bint runs_free(Board* board, size_t stone, int player, int forks) noexcept nogil:
    """Whether a chain in atari, with its player to move, gets away. This plays on the board."""
    cdef size_t two[2]
    cdef size_t point
    cdef bint works[2]
    cdef int count, i
    for _ in range(MAX_LADDER_STEPS):
        point = counter_capture(board, board.chain[stone], player)
        if point != PASS and is_legal(board, point, player):
            return True
        point = last_liberty(board.liberties[board.chain[stone]])
        if not is_legal(board, point, player):
            return False
        place(board, point, player)
        count = find_liberties(board, stone, two)
        if count != 2:
            return count > 2
        for i in range(2):
            works[i] = room_beyond(board, two[1 - i], two[i]) < 3
            works[i] &= is_legal(board, two[i], player ^ 1)
        if not (works[0] or works[1]):
            return True
        if works[0] and works[1] and forks and is_caught(board, stone, two[0], player, forks - 1):
            return False
        place(board, two[works[1]], player ^ 1)
    return True


cdef inline bint is_caught(
    Board* board, size_t stone, size_t atari, int player, int forks
) noexcept nogil:
    """Whether a legal atari on the player's chain of two liberties captures it in a ladder."""
    cdef Board trial
    copy_board(&trial, board)
    place(&trial, atari, player ^ 1)
    return not runs_free(&trial, stone, player, forks)


cdef inline bint catches(Board* board, size_t stone, size_t* two, int i, int player) noexcept nogil:
    """The same for an atari at two[i], which may be illegal or hopeless."""
    return (
        room_beyond(board, two[1 - i], two[i]) < 3
        and is_legal(board, two[i], player ^ 1)
        and is_caught(board, stone, two[i], player, MAX_LADDER_FORKS)
    )


cdef inline bint can_escape(Board* board, size_t stone, int player) noexcept nogil:
    """Whether the player's chain in atari can be saved."""
    cdef Board trial
    if count_sides(board, last_liberty(board.liberties[board.chain[stone]])) >= 3 * EMPTY:
        return True
    copy_board(&trial, board)
    trial.ko = PASS
    return runs_free(&trial, stone, player, MAX_LADDER_FORKS)
