# The Amazons as a network sees it: flipped for O, so that the mover starts at the bottom.
#
# A queen's action is its direction's plane and its target, since only one queen can arrive there
# from that direction. The arrows have the ninth plane.

from libc.stdint cimport uint64_t

from games.amazons.territory cimport ROW_BITS, one_move_from, within, without
from games.knowledge cimport Planes
from games.knowledge.painting cimport bounded, fill, wipe

# The planes. Where there is a pair, the mover's comes first.
cdef enum:
    QUEEN_PLANES = 0
    ARROW_PLANE = 2
    EMPTY_PLANE = 3
    REACH_PLANES = 4
    QUEEN_TERRITORY_PLANES = 6          # each side's, and then the lead
    KING_TERRITORY_PLANES = 9
    MOBILITY_PLANE = 12
    SHOOTING_PLANE, ARCHER_PLANE, TARGET_PLANE, PLANE_COUNT


cdef inline int as_seen(int cell, int player) noexcept nogil:
    return (SIDE - 1 - cell // SIDE) * SIDE + cell % SIDE if player else cell


cdef inline Cells only(int cell) noexcept nogil:
    return row_at(1 << cell % SIDE, cell // SIDE)


cdef inline void paint(float* plane, Cells cells, int player) noexcept nogil:
    cdef uint64_t bits
    cdef int half, at
    for half in range(2):
        bits = cells.high if half else cells.low
        while bits:
            at = 64 * half + lowest_bit(bits)
            plane[as_seen(at - at // ROW_BITS, player)] = 1
            bits &= bits - 1


cdef inline int paint_territory(
    float* planes, Cells own, Cells enemy, Cells empty, bint slides, int player
) noexcept nogil:
    """Two planes, of the cells that each side reaches sooner. Returns the lead in such cells."""
    cdef Cells unclaimed = empty
    cdef int lead = 0
    while own.low | own.high | enemy.low | enemy.high:
        own = within(one_move_from(own, empty, slides), unclaimed)
        enemy = within(one_move_from(enemy, empty, slides), unclaimed)
        paint(planes, without(own, enemy), player)
        paint(planes + CELLS, without(enemy, own), player)
        lead += size_of(own) - size_of(enemy)
        unclaimed = without(unclaimed, joined(own, enemy))
    return lead


cdef inline int direction_of(int across, int down) noexcept nogil:
    """Its place among a square's eight neighbours, in reading order."""
    cdef int place = 3 * ((down > 0) - (down < 0) + 1) + (across > 0) - (across < 0) + 1
    return place - (place > 4)


cdef class PositionPlanes(Planes):
    def __init__(self, Position state):
        self.count, self.height, self.width = PLANE_COUNT, SIDE, SIDE
        self.action_planes, self.actions = RAYS + 1, (RAYS + 1) * CELLS

    cdef void write(self, State state, float* planes) noexcept nogil:
        cdef Board* board = &(<Position>state).board
        cdef Cells empty = Cells(0, 0), arrows = empty, reach
        cdef Cells queens[PLAYERS]
        cdef int lengths[RAYS]
        cdef int player = state.player, whose, i, first, lead, seen
        wipe(self, planes)
        for i in range(SIDE):
            empty = joined(empty, row_at(~board.lines[i] >> 1, i))
            arrows = joined(arrows, row_at(board.lines[i] >> 1 & (1 << SIDE) - 1, i))
        for whose in range(PLAYERS):
            queens[whose] = Cells(0, 0)
            for i in range(board.counts[player ^ whose]):
                queens[whose] = joined(queens[whose], only(board.queens[player ^ whose][i]))
            arrows = without(arrows, queens[whose])
            reach = one_move_from(queens[whose], empty, True)
            paint(planes + CELLS * (QUEEN_PLANES + whose), queens[whose], player)
            paint(planes + CELLS * (REACH_PLANES + whose), reach, player)
        paint(planes + CELLS * ARROW_PLANE, arrows, player)
        paint(planes + CELLS * EMPTY_PLANE, empty, player)
        for i in range(2):
            first = KING_TERRITORY_PLANES if i else QUEEN_TERRITORY_PLANES
            lead = paint_territory(
                planes + CELLS * first, queens[0], queens[1], empty, not i, player
            )
            fill(self, planes, first + 2, bounded(lead, 10))
        for i in range(CELLS):
            seen = as_seen(i, player)
            if not planes[CELLS * ARROW_PLANE + seen]:
                planes[CELLS * MOBILITY_PLANE + seen] = measure(board, i, lengths) / 20.0
        if board.status.partial:
            reach = one_move_from(only(board.archer), empty, True)
            fill(self, planes, SHOOTING_PLANE, 1)
            paint(planes + CELLS * ARCHER_PLANE, only(board.archer), player)
            paint(planes + CELLS * TARGET_PLANE, reach, player)

    cdef int action(self, State state, Step step) noexcept nogil:
        cdef int target = as_seen(step % CELLS, state.player), origin
        if step >= ARROW:
            return CELLS * RAYS + target
        origin = as_seen(step // CELLS, state.player)
        return target + CELLS * direction_of(
            target % SIDE - origin % SIDE, target // SIDE - origin // SIDE
        )

    def symmetries(self):
        import numpy as np

        from games.knowledge.symmetry import cells_of, grid_images, symmetry

        # The directions turn with the board, around the arrows' plane, which stays.
        compasses = grid_images(np.array([[0, 1, 2], [3, RAYS, 4], [5, 6, 7]]))
        return [
            symmetry(self, image, action_order=[*np.delete(compass.ravel(), 4), RAYS])
            for image, compass in zip(grid_images(cells_of(self)), compasses)
        ]
