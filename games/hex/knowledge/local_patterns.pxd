# The pattern around every cell, as each player sees it, kept up to date stone by stone.
#
# A cell's *ring* is its six neighbours, and its *pattern* is those and the six a bridge away.
# A player's code has two bits for each of the twelve, the ring lowest: 1 for their own stone or
# edge, and 2 for the opponent's. White's is in the high half of the word, and sees the board
# transposed. So a new stone is twelve additions.

from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from games.hex.board cimport MAX_CELLS, MAX_SIDE, Board

cdef enum:
    PATTERN_CELLS = 12
    RING_BITS = 12
    LOW_BITS = 0x555555         # the lower of each cell's two
    RING_LOW_BITS = 0x555
    SPAN = MAX_SIDE + 4         # the codes have a margin of two cells
    NOWHERE = 0                 # the spot of a guard cell

cdef struct LocalPatterns:
    int width, height
    int xs[PATTERN_CELLS]                  # of a pattern's cells from its centre, the ring first
    int ys[PATTERN_CELLS]
    int offsets[PATTERN_CELLS]
    uint64_t added[2][PATTERN_CELLS]       # by a player's stone on each
    int ways[2][PATTERN_CELLS]             # on the board, to each cell of a player's code
    uint16_t spots[MAX_CELLS]           # where each cell's code is
    uint64_t on_empty_board[SPAN * SPAN]
    uint64_t codes[SPAN * SPAN]


cdef inline void define_pattern(LocalPatterns* local, list cells):
    cdef int index, player, digit, owner
    for index, (x, y) in enumerate(cells):
        local.xs[index], local.ys[index], local.offsets[index] = x, y, y * SPAN + x
        for player in range(2):
            digit = cells.index((y, x) if player else (x, y))
            for owner in range(2):
                local.added[owner][index] += (
                    <uint64_t>(1 + (owner != player)) << (2 * digit + 32 * player)
                )


cdef inline void lay_out(LocalPatterns* local, int width, int height) noexcept nogil:
    """Beyond a corner, each player sees the opponent's edge."""
    cdef int x, y, i, spot
    cdef bint in_columns, in_rows
    local.width, local.height = width, height
    memset(local.spots, NOWHERE, sizeof(local.spots))
    memset(local.on_empty_board, 0, sizeof(local.on_empty_board))
    for i in range(PATTERN_CELLS):
        local.ways[0][i] = local.ys[i] * (width + 1) + local.xs[i]
        local.ways[1][i] = local.xs[i] * (width + 1) + local.ys[i]
    for y in range(height):
        for x in range(width):
            spot = local.spots[(y + 1) * (width + 1) + x] = (y + 2) * SPAN + x + 2
            for i in range(PATTERN_CELLS):
                in_columns, in_rows = 0 <= x + local.xs[i] < width, 0 <= y + local.ys[i] < height
                if not (in_columns and in_rows):
                    local.on_empty_board[spot] += <uint32_t>local.added[not in_columns][i]
                    local.on_empty_board[spot] += local.added[in_rows][i] >> 32 << 32


cdef inline void add_stone(LocalPatterns* local, int cell, int player) noexcept nogil:
    cdef uint64_t* centre = local.codes + local.spots[cell]
    cdef int i
    for i in range(PATTERN_CELLS):
        centre[-local.offsets[i]] += local.added[player][i]


cdef inline void encode(LocalPatterns* local, Board* board) noexcept nogil:
    cdef int cell
    if local.width != board.width or local.height != board.height:
        lay_out(local, board.width, board.height)
    memcpy(local.codes, local.on_empty_board, (board.height + 4) * SPAN * sizeof(uint64_t))
    for cell in range(board.stride, board.stride * (board.height + 1)):
        if (board.grid[cell] != 0) & (local.spots[cell] != NOWHERE):
            add_stone(local, cell, board.grid[cell] < 0)


cdef inline uint32_t code_at(LocalPatterns* local, int cell, int player) noexcept nogil:
    return <uint32_t>(local.codes[local.spots[cell]] >> 32 * player)


cdef inline uint32_t empty_cells(uint32_t code) noexcept nogil:
    return ~(code | code >> 1) & LOW_BITS
