# Dead and captured cells (Hayward and van Rijswijck).
#
# A cell is *dead* if its colour cannot change the winner. Two neighbouring cells are *captured* by
# a player if a stone of theirs on either makes the other dead. Filling such cells in leaves the
# game's value as it was, and may kill or capture more.

from libc.stdint cimport uint8_t

from games.hex.board cimport Board, neighbour, place


cdef inline int ring_of(Board* board, int cell) noexcept nogil:
    """The six neighbours: Black's stones in the low six bits, and White's above them."""
    cdef int ring = 0, direction, value
    for direction in range(6):
        value = board.grid[neighbour(cell, direction, board.stride)]
        ring |= ((value > 0) | (value < 0) << 6) << direction
    return ring


cdef inline bint is_useless(int own, int enemy) noexcept nogil:
    """Whether every two neighbours that may be a player's are joined round the cell anyway."""
    cdef int first, gap, between, rest
    for first in range(6):
        for gap in range(2, 4):
            if enemy >> first & 1 or enemy >> (first + gap) % 6 & 1:
                continue
            between = ((1 << gap) - 2) << first
            between = (between | between >> 6) & 63
            rest = 63 & ~between & ~(1 << first) & ~(1 << (first + gap) % 6)
            if between & ~own and rest & ~own:
                return False
    return True


cdef inline void find_dead_rings(uint8_t* dead) noexcept nogil:
    cdef int ring
    for ring in range(1 << 12):
        dead[ring] = is_useless(ring & 63, ring >> 6) or is_useless(ring >> 6, ring & 63)


cdef inline bint fill_at(Board* board, int cell, uint8_t* dead) noexcept nogil:
    cdef int ring = ring_of(board, cell), player, direction, other
    if ring == 0:
        return False
    if dead[ring]:
        place(board, cell, 0)
        return True
    for direction in range(3):
        other = neighbour(cell, direction, board.stride)
        for player in range(2 * (board.grid[other] == 0)):
            if dead[ring | 1 << (direction + 6 * player)]:
                if dead[ring_of(board, other) | 1 << (direction + 3 + 6 * player)]:
                    place(board, cell, player)
                    place(board, other, player)
                    return True
    return False


cdef inline void fill_in(Board* board, uint8_t* dead) noexcept nogil:
    cdef int cell
    cdef bint changed = True
    while changed:
        changed = False
        for cell in range(board.stride, board.stride * (board.height + 1)):
            if board.grid[cell] == 0:
                changed |= fill_at(board, cell, dead)
