# A Hex position of at most 64 empty cells, each a bit, on a board of any size.
#
# A group of stones is just the set of empty cells that it touches. Dead and captured cells are
# found as in `fill_in`, but from the whole of a cell's neighbourhood, which reaches round groups.

from libc.stdint cimport uint64_t

from games.base.state cimport NO_WINNER
from games.support.cpu cimport lowest_bit

ctypedef uint64_t Bits

cdef enum:
    BITS = 64
    EDGES = 2
    # A cell touches three of a player's groups at most, and a group that is kept touches two cells.
    GROUP_ROOM = EDGES + 3 * BITS // 2 + 1

cdef struct Graph:
    Bits* around                    # each cell's neighbours on the board
    Bits empty
    Bits stones[2]                  # a cell that was found dead is neither empty nor a stone
    int winner
    int counts[2]
    Bits groups[2][GROUP_ROOM]      # the edges first; they may name cells that are no longer empty
    Bits killers[2][BITS]           # after `simplify`: where a player's stone would kill a cell


cdef inline Bits bit(int cell) noexcept nogil:
    return <Bits>1 << cell


cdef inline int take(Bits* cells) noexcept nogil:
    cdef int cell = lowest_bit(cells[0])
    cells[0] &= cells[0] - 1
    return cell


cdef inline bint has_several(Bits cells) noexcept nogil:
    return cells & (cells - 1) != 0


cdef inline void add_stone(Graph* graph, int cell, int player) noexcept nogil:
    cdef Bits* groups = &graph.groups[player][0]
    cdef Bits joined = graph.around[cell]
    cdef int kept = EDGES, i
    graph.empty &= ~bit(cell)
    graph.stones[player] |= bit(cell)
    for i in range(EDGES, graph.counts[player]):
        if groups[i] & bit(cell):
            joined |= groups[i]
        elif has_several(groups[i] & graph.empty):
            groups[kept] = groups[i]
            kept += 1
    if groups[0] & groups[1] & bit(cell):
        graph.winner = player
    elif (groups[0] | groups[1]) & bit(cell):
        groups[groups[1] >> cell & 1] |= joined
    else:
        groups[kept] = joined
        kept += 1
    graph.counts[player] = kept


cdef inline void find_neighbours(Graph* graph, int player, int first, Bits* near) noexcept nogil:
    """Each empty cell with those that touch it, or touch the same group, from the `first` on."""
    cdef Bits cells = graph.empty, group
    cdef int cell, i
    while cells:
        cell = take(&cells)
        near[cell] = graph.around[cell] & graph.empty | bit(cell)
    for i in range(first, graph.counts[player]):
        cells = group = graph.groups[player][i] & graph.empty
        while cells:
            near[take(&cells)] |= group


cdef inline bint is_needless(Graph* graph, int player, Bits* near, int cell) noexcept nogil:
    """Whether a player's every way through a cell has a short cut. If not, note as killers the
    opponent's stones that would block all the other ways, and the player's that would join them."""
    cdef Bits* edges = &graph.groups[player][0]
    cdef Bits others = near[cell] & ~bit(cell), blocks = ~<Bits>0, joins = ~<Bits>0, apart
    cdef int other
    if edges[0] & edges[1] & bit(cell):
        return False
    if (edges[0] | edges[1]) & bit(cell):
        joins = edges[edges[1] >> cell & 1]
        apart = others & ~joins
        if not apart:
            return True
        blocks = 0 if has_several(apart) else apart
        while apart:
            joins &= near[take(&apart)]
    else:
        while others and (blocks or joins != bit(cell)):
            other = take(&others)
            apart = near[cell] & ~near[other]
            if apart:
                blocks &= bit(other) | (0 if has_several(apart) else apart)
                joins &= near[other]
        if not ~blocks:
            return True
    graph.killers[player ^ 1][cell] |= blocks
    graph.killers[player][cell] |= joins & ~bit(cell)
    return False


cdef inline void remove_dead(Graph* graph) noexcept nogil:
    cdef Bits near[BITS]
    cdef Bits cells = graph.empty, dead = 0
    cdef int player, cell
    while cells:
        cell = take(&cells)
        graph.killers[0][cell] = graph.killers[1][cell] = 0
    for player in range(2):
        find_neighbours(graph, player, 0, near)
        cells = graph.empty
        while cells:
            cell = take(&cells)
            if is_needless(graph, player, near, cell):
                dead |= bit(cell)
    graph.empty &= ~dead


cdef inline void fill_captured(Graph* graph, int player) noexcept nogil:
    cdef Bits cells = graph.empty, partners
    cdef int cell, partner
    while cells and graph.winner == NO_WINNER:
        cell = take(&cells)
        partners = graph.killers[player][cell] & cells
        while partners:
            partner = take(&partners)
            if graph.killers[player][partner] & bit(cell):
                add_stone(graph, cell, player)
                add_stone(graph, partner, player)
                cells &= graph.empty
                break


cdef inline void simplify(Graph* graph) noexcept nogil:
    """Take away dead cells and fill in captured ones, until none is left or the game is won."""
    cdef Bits before = 0
    while graph.empty != before and graph.winner == NO_WINNER:
        before = graph.empty
        remove_dead(graph)
        fill_captured(graph, 0)
        fill_captured(graph, 1)


cdef inline Bits inferior_cells(Graph* graph, int mover) noexcept nogil:
    """Of a simplified graph: the *vulnerable* cells, where the opponent's reply would kill the
    mover's stone, and those that a move which is kept would kill."""
    cdef Bits cells = graph.empty, found = 0
    cdef int cell
    while cells:
        cell = take(&cells)
        if graph.killers[mover ^ 1][cell]:
            found |= bit(cell)
    cells = graph.empty & ~found
    while cells:
        cell = take(&cells)
        if graph.killers[mover][cell] & ~found:
            found |= bit(cell)
    return found
