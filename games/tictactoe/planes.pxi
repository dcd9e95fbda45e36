# An m,n,k game as a network sees it.

from games.knowledge cimport Planes
from games.knowledge.painting cimport bounded, fill, wipe

# The planes. Where there is a pair, the mover's comes first.
cdef enum:
    STONE_PLANES = 0
    EMPTY_PLANE = 2
    WINNING_PLANES = 3
    RUN_PLANES = 5
    LINE_PLANE = 7
    PLANE_COUNT


cdef inline int longest_run(Board* board, int point, int player) noexcept nogil:
    """How many of a player's stones a new one would join in a line, up to those that it needs."""
    cdef int longest = 0, axis, way, run
    for axis in range(4):
        way = way_of(board, axis)
        run = run_from(board, point, way, player) + run_from(board, point, -way, player)
        longest = max(longest, run)
    return min(longest, board.line - 1)


cdef class PositionPlanes(Planes):
    def __init__(self, Position state):
        self.count, self.width = PLANE_COUNT, state.board.width
        self.height = state.board.area // state.board.width
        self.action_planes, self.actions = 1, state.board.area

    cdef void write(self, State state, float* planes) noexcept nogil:
        cdef Board* board = &(<Position>state).board
        cdef int area = board.area, cell, point, occupant, whose, run
        wipe(self, planes)
        for cell in range(area):
            point = (cell // board.width + 1) * (board.width + 1) + cell % board.width + 1
            occupant = board.points[point] & OCCUPANT
            if occupant:
                planes[area * (STONE_PLANES + ((occupant - 1) ^ state.player)) + cell] = 1
                continue
            planes[area * EMPTY_PLANE + cell] = 1
            for whose in range(PLAYERS):
                run = longest_run(board, point, state.player ^ whose)
                planes[area * (WINNING_PLANES + whose) + cell] = run == board.line - 1
                planes[area * (RUN_PLANES + whose) + cell] = run / <double>board.line
        fill(self, planes, LINE_PLANE, bounded(board.line, 5))

    cdef int action(self, State state, Step step) noexcept nogil:
        return (step // (self.width + 1) - 1) * self.width + step % (self.width + 1) - 1

    def symmetries(self):
        from games.knowledge.symmetry import grid_symmetries

        return grid_symmetries(self)
