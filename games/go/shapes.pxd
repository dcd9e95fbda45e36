from libc.stdint cimport uint8_t, uint32_t

from games.go.board cimport Board

cdef enum:
    SHAPES = 1 << 16


cdef inline uint32_t shape_at(Board* board, size_t point, int player) noexcept nogil:
    """The eight neighbours as two masks, the player's stones and the opponent's, with the edge in
    both. The sides are the low four bits of each: south, east, north and west. Each corner's bit
    is four above that of the side before it, anticlockwise."""
    cdef size_t stride = board.stride, below = point - stride, above = point + stride
    cdef uint32_t sides = board.colour[below] + 2 * board.colour[point + 1]
    cdef uint32_t corners = board.colour[below + 1] + 2 * board.colour[above + 1]
    sides += 4 * board.colour[above] + 8 * board.colour[point - 1]
    corners += 4 * board.colour[above - 1] + 8 * board.colour[below - 1]
    cdef uint32_t edge = (sides >> 8 & 0xF) | (corners >> 4 & 0xF0)
    cdef uint32_t black = (sides & 0xF) | (corners << 4 & 0xF0) | edge
    cdef uint32_t white = (sides >> 4 & 0xF) | (corners & 0xF0) | edge
    return white | black << 8 if player else black | white << 8


cdef inline bint can_occur(uint32_t shape) noexcept nogil:
    """Most codes cannot: a corner is outside exactly when a side next to it is."""
    cdef uint32_t edge = shape & shape >> 8
    return edge >> 4 == (edge | edge >> 1 & 7 | edge << 3) & 0xF
