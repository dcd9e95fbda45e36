# Pentalath as a network sees it: the hexagon is the cells of a square with 4 <= x + y <= 12.

from games.knowledge cimport Planes
from games.knowledge.painting cimport fill, wipe

# The planes. Where there is a pair, the mover's comes first.
cdef enum:
    STONE_PLANES = 0
    EMPTY_PLANE = 2
    ILLEGAL_PLANE = 3
    LIBERTY_PLANES = 4                  # the mover's groups with one and with two, then the others
    LINE_PLANES = 8
    PLY_PLANE = 10
    PLANE_COUNT

cdef enum:
    SIDE = 9
    AREA = SIDE * SIDE


cdef inline int liberties_of(Board* board, int cell, uint64_t stones) noexcept nogil:
    cdef uint64_t done = bit(cell), near = NEIGHBOURS[cell]
    while near & stones & ~done:
        cell = lowest_bit(near & stones & ~done)
        done |= bit(cell)
        near |= NEIGHBOURS[cell]
    return popcount(near & empty_cells(board))


cdef inline int fullest_line(int cell, uint64_t own, uint64_t enemy) noexcept nogil:
    """The most stones in a run of five through a cell that has none of the enemy's."""
    cdef int most = 0, i
    for i in range(WINDOWS_A_CELL):
        if not WINDOWS_AT[cell][i] & enemy:
            most = max(most, popcount(WINDOWS_AT[cell][i] & own))
    return most


cdef class PositionPlanes(Planes):
    cdef int places[STEP_SPACE]

    def __init__(self, Position state):
        self.count, self.height, self.width = PLANE_COUNT, SIDE, SIDE
        self.action_planes, self.actions = 1, AREA + 1
        self.places = [i for i in range(AREA) if 4 <= i // SIDE + i % SIDE <= 12] + [AREA]

    cdef void write(self, State state, float* planes) noexcept nogil:
        cdef Board* board = &(<Position>state).board
        cdef uint64_t own, enemy
        cdef int cell, whose, free
        cdef float* place
        wipe(self, planes)
        for cell in range(CELLS):
            place = planes + self.places[cell]
            if empty_cells(board) & bit(cell):
                place[AREA * EMPTY_PLANE] = 1
                place[AREA * ILLEGAL_PLANE] = not can_place(board, cell)
            for whose in range(PLAYERS):
                own = board.stones[state.player ^ whose]
                enemy = board.stones[state.player ^ whose ^ 1]
                if own & bit(cell):
                    free = liberties_of(board, cell, own)
                    place[AREA * (STONE_PLANES + whose)] = 1
                    place[AREA * (LIBERTY_PLANES + 2 * whose)] = free == 1
                    place[AREA * (LIBERTY_PLANES + 2 * whose + 1)] = free == 2
                elif not enemy & bit(cell):
                    place[AREA * (LINE_PLANES + whose)] = fullest_line(cell, own, enemy) / 4.0
        fill(self, planes, PLY_PLANE, state.ply / <double>PLY_LIMIT)

    cdef int action(self, State state, Step step) noexcept nogil:
        return self.places[step]

    def symmetries(self):
        from games.knowledge.symmetry import hexagon_images, symmetry

        return [symmetry(self, image) for image in hexagon_images(SIDE)]
