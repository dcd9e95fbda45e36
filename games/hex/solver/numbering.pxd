# Which cell of a board each bit of a graph stands for.

from libc.stdint cimport int8_t, uint16_t
from libc.string cimport memset

from games.base.state cimport NO_WINNER
from games.hex.board cimport MAX_CELLS, Board, neighbour, stone_of
from games.hex.solver.graph cimport BITS, EDGES, Bits, Graph, add_stone, bit, has_several, take

cdef enum:
    NO_BIT = -1

cdef struct Numbering:
    Board board                     # whose empty cells are the bits
    Graph graph                     # of that board
    Bits around[BITS]
    uint16_t cell_of[BITS]
    int8_t bit_of[MAX_CELLS]


cdef inline int end_of(Board* board) noexcept nogil:
    return board.stride * (board.height + 1)


cdef inline Bits empty_around(Numbering* numbering, int cell) noexcept nogil:
    cdef Bits found = 0
    cdef int direction, near
    for direction in range(6):
        near = numbering.bit_of[neighbour(cell, direction, numbering.board.stride)]
        if near != NO_BIT:
            found |= bit(near)
    return found


cdef inline bint is_loose(Board* board, int cell, int player) noexcept nogil:
    """Whether a cell has a player's stone that is not joined to an edge."""
    return board.grid[cell] == stone_of(player) and not board.reach[cell] >> 2 * player & 3


cdef inline Bits lift(Numbering* numbering, Board* board, int cell, int player) noexcept nogil:
    """The cells that a loose group touches. Its stones change colour, to be met only once."""
    cdef Bits touched = empty_around(numbering, cell)
    cdef int direction, near
    board.grid[cell] = stone_of(player ^ 1)
    for direction in range(6):
        near = neighbour(cell, direction, board.stride)
        if is_loose(board, near, player):
            touched |= lift(numbering, board, near, player)
    return touched


cdef inline void find_groups(Numbering* numbering, int player) noexcept nogil:
    cdef Board board = numbering.board
    cdef Bits* groups = &numbering.graph.groups[player][0]
    cdef int count = EDGES, cell, edge
    for cell in range(board.stride, end_of(&board)):
        if board.grid[cell] == 0:
            for edge in range(EDGES):
                if board.reach[cell] >> (2 * player + edge) & 1:
                    groups[edge] |= bit(numbering.bit_of[cell])
        elif is_loose(&board, cell, player):
            groups[count] = lift(numbering, &board, cell, player)
            count += has_several(groups[count])
    numbering.graph.counts[player] = count


cdef inline void number_cells(Numbering* numbering, Board* board) noexcept nogil:
    """For a board with no winner, and no more than BITS empty cells."""
    cdef int count = 0, cell
    numbering.board = board[0]
    memset(numbering.bit_of, NO_BIT, sizeof(numbering.bit_of))
    memset(&numbering.graph, 0, sizeof(Graph))
    for cell in range(end_of(board)):
        if board.grid[cell] == 0:
            numbering.bit_of[cell], numbering.cell_of[count] = count, cell
            numbering.graph.empty |= bit(count)
            count += 1
    for cell in range(count):
        numbering.around[cell] = empty_around(numbering, numbering.cell_of[cell])
    numbering.graph.around, numbering.graph.winner = &numbering.around[0], NO_WINNER
    find_groups(numbering, 0)
    find_groups(numbering, 1)


cdef inline bint serves(Numbering* numbering, Board* board) noexcept nogil:
    """Whether a board has every stone of the one that was numbered."""
    cdef int cell
    if board.width != numbering.board.width or board.height != numbering.board.height:
        return False
    for cell in range(end_of(board)):
        if numbering.board.grid[cell] and numbering.board.grid[cell] != board.grid[cell]:
            return False
    return True


cdef inline void read_board(Numbering* numbering, Board* board, Graph* graph) noexcept nogil:
    cdef Bits cells = numbering.graph.empty
    cdef int cell, stone
    graph[0] = numbering.graph
    while cells:
        cell = take(&cells)
        stone = board.grid[numbering.cell_of[cell]]
        if stone:
            add_stone(graph, cell, stone != stone_of(0))
