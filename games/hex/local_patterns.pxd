# The pattern around every cell, as each player sees it, kept up to date stone by stone.
#
# A cell's *ring* is its six neighbours, and its *star* is those and the six cells a bridge away.
# A player's code has two bits for each of the twelve, the ring lowest: 1 for their own stone or
# edge, and 2 for the opponent's. White's is in the high half of the word, and sees the board
# transposed. So a new stone is twelve additions.

from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from games.hex.board cimport MAX_CELLS, MAX_SIDE, Board

cdef enum:
    STAR_CELLS = 12
    RING_BITS = 12
    LOW_BITS = 0x555555         # the lower of each cell's two
    SPAN = MAX_SIDE + 4         # the codes have a margin of two cells
    NOWHERE = 0                 # the spot of a guard cell

cdef struct Stars:
    int width, height
    int xs[STAR_CELLS]                  # of a star's cells from its centre, the ring first
    int ys[STAR_CELLS]
    int offsets[STAR_CELLS]
    uint64_t added[2][STAR_CELLS]       # by a player's stone on each
    int ways[2][STAR_CELLS]             # on the board, to each cell of a player's code
    uint16_t spots[MAX_CELLS]           # where each cell's code is
    uint64_t on_empty_board[SPAN * SPAN]
    uint64_t codes[SPAN * SPAN]


cdef inline void define_star(Stars* stars, list cells):
    cdef int index, player, digit, owner
    for index, (x, y) in enumerate(cells):
        stars.xs[index], stars.ys[index], stars.offsets[index] = x, y, y * SPAN + x
        for player in range(2):
            digit = cells.index((y, x) if player else (x, y))
            for owner in range(2):
                stars.added[owner][index] += (
                    <uint64_t>(1 + (owner != player)) << (2 * digit + 32 * player)
                )


cdef inline void lay_out(Stars* stars, int width, int height) noexcept nogil:
    """Beyond a corner, each player sees the opponent's edge."""
    cdef int x, y, i, spot
    cdef bint in_columns, in_rows
    stars.width, stars.height = width, height
    memset(stars.spots, NOWHERE, sizeof(stars.spots))
    memset(stars.on_empty_board, 0, sizeof(stars.on_empty_board))
    for i in range(STAR_CELLS):
        stars.ways[0][i] = stars.ys[i] * (width + 1) + stars.xs[i]
        stars.ways[1][i] = stars.xs[i] * (width + 1) + stars.ys[i]
    for y in range(height):
        for x in range(width):
            spot = stars.spots[(y + 1) * (width + 1) + x] = (y + 2) * SPAN + x + 2
            for i in range(STAR_CELLS):
                in_columns, in_rows = 0 <= x + stars.xs[i] < width, 0 <= y + stars.ys[i] < height
                if not (in_columns and in_rows):
                    stars.on_empty_board[spot] += <uint32_t>stars.added[not in_columns][i]
                    stars.on_empty_board[spot] += stars.added[in_rows][i] >> 32 << 32


cdef inline void add_stone(Stars* stars, int cell, int player) noexcept nogil:
    cdef uint64_t* centre = stars.codes + stars.spots[cell]
    cdef int i
    for i in range(STAR_CELLS):
        centre[-stars.offsets[i]] += stars.added[player][i]


cdef inline void encode(Stars* stars, Board* board) noexcept nogil:
    cdef int cell
    if stars.width != board.width or stars.height != board.height:
        lay_out(stars, board.width, board.height)
    memcpy(stars.codes, stars.on_empty_board, (board.height + 4) * SPAN * sizeof(uint64_t))
    for cell in range(board.stride, board.stride * (board.height + 1)):
        if (board.grid[cell] != 0) & (stars.spots[cell] != NOWHERE):
            add_stone(stars, cell, board.grid[cell] < 0)


cdef inline uint32_t code_at(Stars* stars, int cell, int player) noexcept nogil:
    return <uint32_t>(stars.codes[stars.spots[cell]] >> 32 * player)


cdef inline uint32_t empty_cells(uint32_t code) noexcept nogil:
    return ~(code | code >> 1) & LOW_BITS


cdef inline uint32_t bridge_saves(uint32_t code) noexcept nogil:
    """The empty cells of the ring that lie between two of the player's own."""
    cdef uint32_t ring = LOW_BITS >> RING_BITS, own = code & ring
    cdef uint32_t twice = own | own << RING_BITS
    return empty_cells(code) & ring & twice >> 2 & twice >> (RING_BITS - 2)
