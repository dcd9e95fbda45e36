# The Go board: chains, liberties and captures, all updated move by move.
#
# Point (x, y), counted from the bottom left, has the index (y + 1) * stride + x + 1, where
# stride = width + 1. Every other index is EDGE, so no neighbour needs a bounds check.
#
# A chain counts *pseudo-liberties*: an empty point once for each stone of the chain that it
# touches. Their number, the sum of their indices and the sum of the squares share one 64-bit
# word, so that one addition updates all three. The chain is in atari exactly when they are all
# the same point, which is when number * squares == sum². An empty point has such a word too, of
# its empty neighbours: what a stone there would bring to its chain.

from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy

from games.support.cpu cimport lowest_bit

cdef enum:
    MAX_SIDE = 25
    MAX_POINTS = (MAX_SIDE + 1) * (MAX_SIDE + 2) + 1
    PASS = 0                    # the index of an edge point, so free for another meaning

    # One hex digit for each colour, so that the sum over four points counts them all at once.
    BLACK = 0x0001
    WHITE = 0x0010
    EDGE = 0x0100
    EMPTY = 0x1000
    DIGIT = 0xF

    SUM_SHIFT = 12
    SQUARES_SHIFT = 32
    NUMBER_MASK = (1 << SUM_SHIFT) - 1

cdef struct Board:
    int width, height, stride
    int empty_count
    int stones[2]
    int ko                              # the point barred to the player to move, or PASS
    int last                            # the latest move
    uint16_t colour[MAX_POINTS]
    uint16_t chain[MAX_POINTS]          # the chain's head; the point itself if not a stone
    uint16_t next[MAX_POINTS]           # the stones of a chain form a ring
    uint16_t chain_size[MAX_POINTS]     # at the head
    uint64_t liberties[MAX_POINTS]      # at the head, and at an empty point
    uint16_t empties[MAX_POINTS]
    uint16_t slot[MAX_POINTS]           # where an empty point stands in `empties`


cdef inline int area_of(Board* board) noexcept nogil:
    return board.width * board.height


cdef inline size_t extent_of(Board* board) noexcept nogil:
    """The number of indices in use: the points, and the edge all around them."""
    return board.stride * (board.height + 2) + 1


cdef inline void copy_board(Board* board, Board* source) noexcept nogil:
    """Only as much as a board of its size uses."""
    cdef size_t points = extent_of(source), shorts = points * sizeof(uint16_t)
    memcpy(board, source, <char*>(board.colour + points) - <char*>board)
    memcpy(board.chain, source.chain, shorts)
    memcpy(board.next, source.next, shorts)
    memcpy(board.chain_size, source.chain_size, shorts)
    memcpy(board.liberties, source.liberties, points * sizeof(uint64_t))
    memcpy(board.empties, source.empties, shorts)
    memcpy(board.slot, source.slot, shorts)


cdef inline uint32_t colour_of(int player) noexcept nogil:
    return <uint32_t>BLACK << 4 * player


cdef inline size_t side(size_t point, int direction, size_t stride) noexcept nogil:
    cdef size_t offset = stride if direction & 2 else 1
    return point + offset if direction & 1 else point - offset


cdef inline uint32_t count_sides(Board* board, size_t point) noexcept nogil:
    cdef uint16_t* colour = board.colour
    cdef size_t stride = board.stride
    return colour[point - 1] + colour[point + 1] + colour[point - stride] + colour[point + stride]


cdef inline uint32_t count_corners(Board* board, size_t point) noexcept nogil:
    cdef uint16_t* colour = board.colour
    cdef size_t below = point - board.stride, above = point + board.stride
    return colour[below - 1] + colour[below + 1] + colour[above - 1] + colour[above + 1]


cdef inline uint64_t liberty_at(uint64_t point) noexcept nogil:
    return 1 + (point << SUM_SHIFT) + (point * point << SQUARES_SHIFT)


cdef inline bint only_at(uint64_t liberties, uint64_t liberty) noexcept nogil:
    return liberties == (liberties & NUMBER_MASK) * liberty


cdef inline bint in_atari(uint64_t liberties) noexcept nogil:
    cdef uint64_t total = <uint32_t>liberties >> SUM_SHIFT
    return (liberties & NUMBER_MASK) * (liberties >> SQUARES_SHIFT) == total * total


cdef inline size_t last_liberty(uint64_t liberties) noexcept nogil:
    return (<uint32_t>liberties >> SUM_SHIFT) // <uint32_t>(liberties & NUMBER_MASK)


cdef inline bint is_eye(Board* board, size_t point, int player) noexcept nogil:
    """Own stones on all sides, and at most one enemy corner: none at the edge."""
    cdef uint32_t enemy = colour_of(player ^ 1), corners
    if count_sides(board, point) & (enemy | EMPTY) * DIGIT:
        return False
    corners = count_corners(board, point)
    return (corners & enemy * DIGIT) + (enemy if corners & EDGE * DIGIT else 0) <= enemy


cdef inline bint has_breath(Board* board, size_t point, int player) noexcept nogil:
    """Whether a stone on a point with no empty neighbour would capture, or join a free chain."""
    cdef uint64_t liberty = liberty_at(point)
    cdef uint32_t own = colour_of(player), enemy = colour_of(player ^ 1), wanted
    cdef bint found = False
    cdef int direction
    cdef size_t near
    for direction in range(4):
        near = side(point, direction, board.stride)
        wanted = enemy if only_at(board.liberties[board.chain[near]], liberty) else own
        found |= board.colour[near] == wanted
    return found


cdef inline bint is_legal(Board* board, size_t point, int player) noexcept nogil:
    """Whether an empty point is neither suicide nor barred by simple ko."""
    if board.liberties[point]:
        return True
    return point != <size_t>board.ko and has_breath(board, point, player)


cdef inline bint is_sensible(Board* board, size_t point, int player) noexcept nogil:
    """Whether an empty point is legal, and not the player's own eye."""
    if board.liberties[point]:
        return True
    return not is_eye(board, point, player) and is_legal(board, point, player)


cdef inline void swap_next(Board* board, size_t one, size_t other) noexcept nogil:
    """Splice two rings of stones into one."""
    cdef uint16_t after = board.next[one]
    board.next[one] = board.next[other]
    board.next[other] = after


cdef inline void absorb(Board* board, size_t head, size_t other) noexcept nogil:
    cdef size_t stone = other
    board.liberties[head] += board.liberties[other]
    board.liberties[other] = 0
    board.chain_size[head] += board.chain_size[other]
    while True:
        board.chain[stone] = head
        stone = board.next[stone]
        if stone == other:
            break
    swap_next(board, head, other)


cdef inline void grant_liberty(Board* board, size_t point) noexcept nogil:
    """To whatever touches a point that has become empty."""
    cdef uint64_t liberty = liberty_at(point)
    cdef int direction
    for direction in range(4):
        board.liberties[board.chain[side(point, direction, board.stride)]] += liberty


cdef inline void remove_chain(Board* board, size_t head) noexcept nogil:
    """It has no liberty, and the word of each of its other stones is 0 too."""
    cdef size_t stone = head, first = board.empty_count, count = first, i
    while True:
        board.colour[stone] = EMPTY
        board.chain[stone] = stone
        board.slot[stone] = count
        board.empties[count] = stone
        count += 1
        stone = board.next[stone]
        if stone == head:
            break
    board.empty_count = count
    for i in range(first, count):
        grant_liberty(board, board.empties[i])


cdef inline uint32_t smothered(Board* board, size_t point, uint32_t colour) noexcept nogil:
    """A bit for each side of a point where a chain of that colour has no liberty."""
    cdef uint32_t sides = 0
    cdef int direction
    cdef size_t near
    cdef uint64_t breath
    for direction in range(4):
        near = side(point, direction, board.stride)
        breath = board.liberties[board.chain[near]] | board.colour[near] ^ colour
        sides |= (breath == 0) << direction
    return sides


cdef inline uint32_t unjoined(Board* board, size_t point) noexcept nogil:
    """A bit for each side of a stone where there is another chain of its colour."""
    cdef uint32_t sides = 0, own = board.colour[point], head = board.chain[point]
    cdef int direction
    cdef size_t near
    for direction in range(4):
        near = side(point, direction, board.stride)
        sides |= ((board.colour[near] == own) & (board.chain[near] != head)) << direction
    return sides


cdef inline size_t first_chain(Board* board, size_t point, uint32_t sides) noexcept nogil:
    cdef size_t stride = board.stride
    cdef size_t[4] nears = [point - 1, point + 1, point - stride, point + stride]
    return board.chain[nears[lowest_bit(sides)]]


cdef inline int capture(Board* board, size_t point, int player) noexcept nogil:
    """Remove the enemy chains that a new stone has smothered, and set the ko."""
    cdef uint32_t enemy = colour_of(player ^ 1), sides = smothered(board, point, enemy)
    cdef bint enclosed = count_sides(board, point) & (colour_of(player) | EMPTY) * DIGIT == 0
    cdef int captured = 0
    cdef size_t head = PASS
    while sides:
        head = first_chain(board, point, sides)
        captured += board.chain_size[head]
        remove_chain(board, head)
        sides = smothered(board, point, enemy) if sides & (sides - 1) else 0
    board.stones[player ^ 1] -= captured
    board.ko = head if enclosed & (captured == 1) else PASS
    return captured


cdef inline int place(Board* board, size_t point, int player) noexcept nogil:
    """Play a legal stone, and return how many it captures.

    Branches on random play cannot be predicted, so the common case has none: the stone joins
    its largest neighbour, or itself. Only merges of two chains and captures branch.
    """
    cdef size_t stride = board.stride, near, other, head
    cdef uint32_t own = colour_of(player), enemy = colour_of(player ^ 1), colour
    # The highest rank of an own neighbour, and the lowest less one; and 0 if an enemy is smothered.
    cdef uint32_t best = point, least = -1, rank, sides
    cdef uint64_t breath = -1
    cdef uint64_t liberty = liberty_at(point), gained = board.liberties[point], left
    cdef int direction

    board.empty_count -= 1
    other = board.empties[board.empty_count]
    board.empties[board.slot[point]] = other
    board.slot[other] = board.slot[point]

    for direction in range(4):
        near = side(point, direction, stride)
        colour, other = board.colour[near], board.chain[near]
        left = board.liberties[other] - liberty
        board.liberties[other] = left
        breath = min(breath, left | colour ^ enemy)
        rank = <uint32_t>board.chain_size[other] << 16 | <uint32_t>other
        rank &= -<uint32_t>(colour == own)
        best, least = max(best, rank), min(least, <uint32_t>(rank - 1))
    head = <uint16_t>best

    board.colour[point] = own
    board.chain[point] = head
    board.next[point] = point
    board.liberties[point] = 0
    board.liberties[head] += gained
    board.chain_size[head] = (best >> 16) + 1
    swap_next(board, head, point)
    board.stones[player] += 1
    board.last = point
    board.ko = PASS

    if least < <uint32_t>(best - 1):
        sides = unjoined(board, point)
        while True:
            absorb(board, head, first_chain(board, point, sides))
            sides = unjoined(board, point)
            if not sides:
                break
    return 0 if breath else capture(board, point, player)


cdef inline void skip(Board* board) noexcept nogil:
    board.last = board.ko = PASS
