# The cheapest routes between a player's edges, as a rough guide to where the game is decided.
#
# An empty cell on a route costs PRICE, and the player's own stone nothing. A route goes from
# neighbour to neighbour, or for the cost of one more over a bridge whose two cells are empty.

from libc.stdint cimport int16_t

from games.hex.board cimport MAX_CELLS, MAX_SIDE, Board, neighbour, stone_of

cdef enum:
    PRICE = 3
    BARRED = 1000
    PAD = 2 * MAX_SIDE + 2      # the furthest that a bridge reaches in the array
    PADDED = MAX_CELLS + 2 * PAD


cdef inline void spread_costs(
    Board* board, int16_t* costs, int16_t* tolls, int16_t* totals
) noexcept nogil:
    """Bellman and Ford's relaxation, of all cells at once in each round, so that it vectorises."""
    cdef int16_t best[MAX_CELLS]
    cdef int first = board.stride, end = board.stride * (board.height + 1), way, near, far, cell
    cdef int16_t changed = 1, by_bridge
    while changed:
        changed = 0
        for cell in range(first, end):
            best[cell] = BARRED
        for way in range(6):
            near = neighbour(0, way, board.stride)
            far = neighbour(near, (way + 1) % 6, board.stride)
            for cell in range(first, end):
                by_bridge = totals[cell + far] + tolls[cell + near] + tolls[cell + far - near]
                best[cell] = least(best[cell], least(totals[cell + near], by_bridge + 1))
        for cell in range(first, end):
            best[cell] = least(totals[cell], best[cell] + costs[cell])
            changed |= best[cell] ^ totals[cell]
            totals[cell] = best[cell]


cdef inline int16_t least(int16_t one, int16_t other) noexcept nogil:
    return one if one < other else other


cdef inline int find_routes(Board* board, int player, int16_t* detours) noexcept nogil:
    """Return the least cost, and write how much more the cheapest route through each empty cell
    costs, halved and rounded up."""
    cdef int16_t tolls[PADDED]
    cdef int16_t totals[2][PADDED]
    cdef int16_t costs[MAX_CELLS]
    cdef int end = board.stride * (board.height + 1), cheapest = 2 * BARRED, cell, edge
    for cell in range(end + 2 * PAD):
        tolls[cell] = totals[0][cell] = totals[1][cell] = BARRED
    for cell in range(board.stride, end):
        costs[cell] = BARRED
        if cell % board.stride == board.width or board.grid[cell] == stone_of(player ^ 1):
            continue
        costs[cell] = PRICE * (board.grid[cell] == 0)
        tolls[PAD + cell] = BARRED * (board.grid[cell] != 0)
        for edge in range(2):
            if board.reach[cell] >> (2 * player + edge) & 1:
                totals[edge][PAD + cell] = costs[cell]
    for edge in range(2):
        spread_costs(board, costs, tolls + PAD, totals[edge] + PAD)
    for cell in board.empties[:board.empty_count]:
        detours[cell] = totals[0][PAD + cell] + totals[1][PAD + cell] - PRICE
        cheapest = min(cheapest, <int>detours[cell])
    for cell in board.empties[:board.empty_count]:
        detours[cell] = (detours[cell] - cheapest + 1) // 2
    return cheapest
