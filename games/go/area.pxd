# Area scoring: stones, plus the empty regions that touch only one colour.

from libc.stdint cimport int8_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memset

from games.base.state cimport NO_WINNER, Outcome, declare
from games.go.board cimport (
    BLACK, DIGIT, EMPTY, MAX_POINTS, WHITE, Board, area_of, count_sides, side,
)


cdef inline int owner_among(uint32_t colours) noexcept nogil:
    """+1 if the colours hold Black and no White, -1 for the reverse, else 0."""
    return (colours & BLACK * DIGIT != 0) - (colours & WHITE * DIGIT != 0)


cdef inline int map_owners(Board* board, int8_t* owners) noexcept nogil:
    """Write +1, -1 or 0 for every point, and return their sum: Black's lead."""
    cdef uint8_t seen[MAX_POINTS]
    cdef uint16_t region[MAX_POINTS]
    cdef int points = board.stride * (board.height + 1), lead = 0, point, size, i, direction, near
    cdef uint32_t colours
    memset(seen, 0, sizeof(seen))
    for point in range(points):
        if board.colour[point] != EMPTY:
            owners[point] = owner_among(board.colour[point])
        elif not seen[point]:
            seen[point], region[0], size, colours, i = True, point, 1, 0, 0
            while i < size:
                for direction in range(4):
                    near = side(region[i], direction, board.stride)
                    colours |= board.colour[near]
                    if board.colour[near] == EMPTY and not seen[near]:
                        seen[near], region[size] = True, near
                        size += 1
                i += 1
            for i in range(size):
                owners[region[i]] = owner_among(colours)
        lead += owners[point]
    return lead


cdef inline int area_lead(Board* board) noexcept nogil:
    """Black's lead before komi. After a playout the regions are single points, as a rule."""
    cdef int8_t owners[MAX_POINTS]
    cdef int lead = board.stones[0] - board.stones[1], i
    cdef uint32_t sides
    for i in range(board.empty_count):
        sides = count_sides(board, board.empties[i])
        if sides >= EMPTY:
            return map_owners(board, owners)
        lead += owner_among(sides)
    return lead


cdef inline void score(Board* board, double komi, int ply, Outcome* outcome) noexcept nogil:
    cdef double margin = area_lead(board) - komi
    cdef double quality = (margin if margin > 0 else -margin) / area_of(board)
    declare(outcome, NO_WINNER if margin == 0 else margin < 0, ply, min(quality, 1.0))
