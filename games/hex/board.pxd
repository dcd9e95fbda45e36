# The Hex board.
#
# Cell (x, y) has the index (y + 1) * stride + x, where stride = width + 1. The spare column is
# filled with white stones and the rows above and below with black ones, so each player's edges
# look like stones of their own and no neighbour needs a bounds check.

from libc.stdint cimport int16_t, uint8_t, uint16_t, uint32_t

cdef enum:
    MAX_SIDE = 19
    LANES = 16                  # 16-bit values in one AVX2 register
    # The board, its guard rows, and room for a vector loop to run past the last cell.
    MAX_CELLS = (MAX_SIDE + 1) * (MAX_SIDE + 3) + 2 * LANES
    STONE = 1000                # `grid` holds +STONE for Black, -STONE for White and 0 for empty
    BOTH_EDGES = 3

cdef struct Board:
    int width, height, stride
    int empty_count
    int winner
    int last                            # the latest stone, or 0
    bint may_win[2]                     # false only if the player has no winning cell
    int16_t grid[MAX_CELLS]
    # Two bits for each player: the edges of theirs that a stone on the cell is, or would be,
    # connected to.
    uint8_t reach[MAX_CELLS]
    uint16_t empties[MAX_CELLS]
    uint16_t slot[MAX_CELLS]            # where an empty cell stands in `empties`


cdef inline int stone_of(int player) noexcept nogil:
    return STONE - 2 * STONE * player


cdef inline int neighbour(int cell, int direction, int stride) noexcept nogil:
    """The six neighbours, in order around the cell."""
    cdef int half = direction % 3
    cdef int offset = 1 if half == 0 else stride if half == 1 else stride - 1
    return cell + offset if direction < 3 else cell - offset


cdef inline uint32_t bridge_saves(uint32_t own, uint32_t empty, int bits) noexcept nogil:
    """Among a cell's neighbours, the empty ones between two of a player's own: where a bridge is
    saved after a stone on that cell. Each mask has `bits` bits for each neighbour, in order."""
    cdef uint32_t twice = own | own << 6 * bits
    return empty & twice >> bits & twice >> 5 * bits


cdef inline bint would_win(Board* board, int cell, int player) noexcept nogil:
    return (board.reach[cell] >> 2 * player) & BOTH_EDGES == BOTH_EDGES


cdef inline void take_empty(Board* board, int cell) noexcept nogil:
    board.empty_count -= 1
    cdef int moved = board.empties[board.empty_count]
    board.empties[board.slot[cell]] = moved
    board.slot[moved] = board.slot[cell]


cdef inline void spread(Board* board, int cell, int player, int edges) noexcept nogil:
    """Pass an edge connection on from a stone to its group, and to the cells around that."""
    cdef uint16_t stack[MAX_CELLS]
    cdef int size = 1, direction, near
    stack[0] = cell
    while size:
        size -= 1
        cell = stack[size]
        for direction in range(6):
            near = neighbour(cell, direction, board.stride)
            if board.reach[near] & edges == edges:
                continue
            board.reach[near] |= edges
            board.may_win[player] |= would_win(board, near, player)
            if board.grid[near] == stone_of(player):
                stack[size] = near
                size += 1


cdef inline void place(Board* board, int cell, int player) noexcept nogil:
    cdef int edges = board.reach[cell] & (BOTH_EDGES << 2 * player)
    board.grid[cell] = stone_of(player)
    board.last = cell
    take_empty(board, cell)
    if would_win(board, cell, player):
        board.winner = player
    elif edges:
        spread(board, cell, player, edges)
