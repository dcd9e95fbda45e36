# Self-atari, and when it is a sacrifice.

from libc.stdint cimport uint32_t, uint64_t

from games.go.board cimport (
    EMPTY, NUMBER_MASK, PASS, Board, colour_of, count_sides, in_atari, liberty_at, only_at, side,
)

cdef enum:
    MAX_NAKADE = 6              # the largest shape whose capture leaves only one eye
    MAX_THROW_IN = 2


cdef inline bint is_self_atari(Board* board, size_t point, int player) noexcept nogil:
    """Whether a stone here would capture nothing and leave its chain one liberty at most."""
    cdef uint32_t own = colour_of(player), enemy = colour_of(player ^ 1), colour
    cdef uint64_t liberty = liberty_at(point), liberties = 0
    cdef size_t heads[4]
    cdef size_t near, head
    cdef int direction, earlier
    cdef bint counted
    if count_sides(board, point) >= 2 * EMPTY:
        return False
    for direction in range(4):
        near = side(point, direction, board.stride)
        colour = board.colour[near]
        head = heads[direction] = board.chain[near]
        if colour == EMPTY:
            liberties += liberty_at(near)
        elif colour == own:
            counted = False
            for earlier in range(direction):
                counted |= heads[earlier] == head
            liberties += (0 if counted else board.liberties[head]) - liberty
        elif colour == enemy and only_at(board.liberties[head], liberty):
            return False
    return in_atari(liberties)


cdef inline int touches(Board* board, size_t point, size_t head) noexcept nogil:
    """How many of a chain's pseudo-liberties an empty point is."""
    cdef int count = 0, direction
    for direction in range(4):
        count += board.chain[side(point, direction, board.stride)] == head
    return count


cdef inline bint is_in_last_eye(Board* board, size_t* stones, int count, int player) noexcept nogil:
    """Whether the chains around a self-atari at stones[0] have no liberty but its own two.

    A kill loses nothing by filling the outer liberties first. In a seki they cannot be filled.
    """
    cdef size_t other = PASS, near, head
    cdef int i, shared
    for i in range(4 * count):
        near = side(stones[i // 4], i % 4, board.stride)
        if board.colour[near] == EMPTY and near != stones[0]:
            other = near
    for i in range(4 * count):
        near = side(stones[i // 4], i % 4, board.stride)
        head = board.chain[near]
        if board.colour[near] == colour_of(player ^ 1):
            shared = touches(board, stones[0], head) + (other and touches(board, other, head))
            if <int>(board.liberties[head] & NUMBER_MASK) > shared:
                return False
    return True


cdef inline bint gather(size_t* points, int* count, size_t point) noexcept nogil:
    """Add a point to a small shape, unless it is there. False if that is too large for a nakade."""
    cdef bint known = False
    cdef int i
    for i in range(count[0]):
        known |= points[i] == point
    if not known:
        if count[0] == MAX_NAKADE:
            return False
        points[count[0]] = point
        count[0] += 1
    return True


cdef inline bint makes_nakade(Board* board, size_t point, int player) noexcept nogil:
    """Whether the chain that a stone here would form has a shape that kills when captured."""
    cdef size_t stones[MAX_NAKADE]
    cdef int count = 1, done = 0, links = 0, most = 0, degree, direction
    cdef size_t near
    stones[0] = point
    while done < count:
        degree = 0
        for direction in range(4):
            near = side(stones[done], direction, board.stride)
            if near != point and board.colour[near] != colour_of(player):
                continue
            degree += 1
            if not gather(stones, &count, near):
                return False
        links += degree
        most = max(most, degree)
        done += 1
    # One stone touches all the others, or all but one if four of them form a square.
    if most >= count - 1 or (links == 2 * count and most >= count - 2):
        return count <= MAX_THROW_IN or is_in_last_eye(board, stones, count, player)
    return False


cdef inline bint is_blunder(Board* board, size_t point, int player) noexcept nogil:
    """A self-atari that is no sacrifice. Avoiding these also keeps a seki standing."""
    return is_self_atari(board, point, player) and not makes_nakade(board, point, player)
