# The latest moves, with enough about each to take it back.

from libc.stdint cimport uint16_t
from libc.string cimport memcpy

from games.go.board cimport EDGE, EMPTY, MAX_POINTS, PASS, Board, colour_of, extent_of, place, side

cdef enum:
    REMEMBERED = 5

cdef struct Played:
    uint16_t point
    uint16_t ko                 # before the move
    uint16_t captures           # a bit for each side where a chain was taken

cdef struct History:
    int count                   # the players took turns at this many
    Played moves[REMEMBERED]    # the latest first


cdef inline void remember(History* history, size_t point, int ko) noexcept nogil:
    cdef int age
    for age in range(REMEMBERED - 1, 0, -1):
        history.moves[age] = history.moves[age - 1]
    history.moves[0] = Played(point, ko, 0)
    history.count += history.count < REMEMBERED


cdef inline void refill(uint16_t* colour, size_t point, size_t stride, int player) noexcept nogil:
    """A captured chain had no liberty, so it was the whole of the empty region that it left."""
    cdef int direction
    if colour[point] == EMPTY:
        colour[point] = colour_of(player)
        for direction in range(4):
            refill(colour, side(point, direction, stride), stride, player)


cdef inline void rewind(
    Board* earlier, Board* board, History* history, int player, int moves
) noexcept nogil:
    """Fill the empty board `earlier` as `board`, with `player` to move, was some moves ago."""
    cdef uint16_t colour[MAX_POINTS]
    cdef size_t stride = board.stride, point
    cdef Played move
    cdef int direction
    memcpy(colour, board.colour, extent_of(board) * sizeof(uint16_t))
    for move in history.moves[:moves]:
        for direction in range(4):
            if move.captures >> direction & 1:
                refill(colour, side(move.point, direction, stride), stride, player)
        player ^= 1
        if move.point != PASS:
            # After a suicide, the point is empty.
            refill(colour, move.point, stride, player)
            colour[move.point] = EMPTY
    for point in range(extent_of(board)):
        if colour[point] < EDGE:
            place(earlier, point, colour[point] == colour_of(1))
    earlier.ko = history.moves[moves - 1].ko
