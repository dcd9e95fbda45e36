# Self-atari and nakade.

from libc.stdint cimport uint32_t, uint64_t

from games.go.board cimport (
    DIGIT, EMPTY, NUMBER_MASK, PASS, Board, colour_of, count_sides, in_atari, liberty_at, only_at,
    side,
)

cdef enum:
    MAX_NAKADE = 6              # the largest shape whose capture leaves only one eye
    MAX_THROW_IN = 2

# A point's *degree* is how many of the shape's others it touches.
cdef struct SmallShape:
    size_t points[MAX_NAKADE]
    int count
    int links                   # the sum of the degrees
    int most                    # the highest degree
    size_t centre               # the first point that has it
    int ties                    # how many others do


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


cdef inline bint gather(SmallShape* shape, size_t point) noexcept nogil:
    """Add a point to a shape, unless it is there. False if that is too large for a nakade."""
    cdef bint known = False
    cdef int i
    for i in range(shape.count):
        known |= shape.points[i] == point
    if not known:
        if shape.count == MAX_NAKADE:
            return False
        shape.points[shape.count] = point
        shape.count += 1
    return True


cdef inline bint find_shape(
    Board* board, size_t first, uint32_t colour, uint32_t barred, SmallShape* shape
) noexcept nogil:
    """Flood from `first` through the points of a colour. False if the shape is too large for a
    nakade, or touches the colour `barred`."""
    cdef int done = 0, degree, direction
    cdef size_t point, near
    shape.points[0], shape.count, shape.centre = first, 1, PASS
    shape.links = shape.most = shape.ties = 0
    while done < shape.count:
        point, degree = shape.points[done], 0
        if count_sides(board, point) & barred * DIGIT:
            return False
        for direction in range(4):
            near = side(point, direction, board.stride)
            if near == first or board.colour[near] == colour:
                degree += 1
                if not gather(shape, near):
                    return False
        shape.links += degree
        shape.ties = shape.ties + (degree == shape.most) if degree <= shape.most else 0
        if degree > shape.most:
            shape.most, shape.centre = degree, point
        done += 1
    return True


cdef inline size_t vital_point(Board* board, size_t first, int player) noexcept nogil:
    """The point that keeps a small space, which the opponent encloses, down to one eye."""
    cdef SmallShape space
    if not find_shape(board, first, EMPTY, colour_of(player), &space):
        return PASS
    cdef bint is_central = space.ties == 0 and space.most >= space.count - 1 - (space.count >= 5)
    return space.centre if space.count >= 3 and is_central else PASS


cdef inline bint makes_nakade(Board* board, size_t point, int player) noexcept nogil:
    """Whether the chain that a stone here would form has a shape that kills when captured."""
    cdef SmallShape chain
    if not find_shape(board, point, colour_of(player), 0, &chain):
        return False
    cdef int count = chain.count
    # One stone touches all the others, or all but one if four of them form a square.
    if chain.most >= count - 1 or (chain.links == 2 * count and chain.most >= count - 2):
        return count <= MAX_THROW_IN or is_in_last_eye(board, chain.points, count, player)
    return False


cdef inline bint is_blunder(Board* board, size_t point, int player) noexcept nogil:
    """A self-atari that is no sacrifice. Avoiding these also keeps a seki standing."""
    return is_self_atari(board, point, player) and not makes_nakade(board, point, player)
