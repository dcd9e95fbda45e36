# Cannon as a network sees it: given a half turn for O, so that the mover goes up. An action is the
# plane of a step's kind, and the step's point.

from games.knowledge cimport Planes
from games.knowledge.painting cimport bounded, fill, wipe

# The planes. Where there is a pair, the mover's comes first.
cdef enum:
    SOLDIER_PLANES = 0
    TOWN_PLANES = 2
    EMPTY_PLANE = 4
    TARGET_PLANES = 5
    PROGRESS_PLANE = 7
    BUILDING_PLANE, MATERIAL_PLANE, PLY_PLANE, PLANE_COUNT

cdef enum:
    AREA = SIDE * SIDE


cdef inline int as_seen(int point, int player) noexcept nogil:
    cdef int cell = (point - FIRST) // STRIDE * SIDE + (point - FIRST) % STRIDE
    return AREA - 1 - cell if player else cell


cdef class PositionPlanes(Planes):
    def __init__(self, Position state):
        self.count, self.height, self.width = PLANE_COUNT, SIDE, SIDE
        self.action_planes, self.actions = TOWN + 1, (TOWN + 1) * AREA

    cdef void write(self, State state, float* planes) noexcept nogil:
        cdef Board board = (<Position>state).board
        cdef Step steps[MAX_CHOICES]
        cdef int player = state.player, whose, side, i, cell
        cdef int lead = board.counts[player] - board.counts[player ^ 1]
        wipe(self, planes)
        fill(self, planes, EMPTY_PLANE, 1)
        fill(self, planes, BUILDING_PLANE, must_build(&board))
        fill(self, planes, MATERIAL_PLANE, bounded(lead, 4))
        fill(self, planes, PLY_PLANE, state.ply / <double>PLY_LIMIT)
        for cell in range(AREA):
            planes[AREA * PROGRESS_PLANE + cell] = (SIDE - 1 - cell // SIDE) / (SIDE - 1.0)
        for whose in range(PLAYERS):
            side = board.status.player = player ^ whose
            for i in range(board.counts[side]):
                cell = as_seen(board.soldiers[side][i], player)
                planes[AREA * (SOLDIER_PLANES + whose) + cell] = 1
                planes[AREA * EMPTY_PLANE + cell] = 0
            if board.towns[side]:
                cell = as_seen(board.towns[side], player)
                planes[AREA * (TOWN_PLANES + whose) + cell] = 1
                planes[AREA * EMPTY_PLANE + cell] = 0
            for i in range(list_steps(&board, steps)):
                cell = as_seen(target_of(&board, steps[i]), player)
                planes[AREA * (TARGET_PLANES + whose) + cell] = 1

    cdef int action(self, State state, Step step) noexcept nogil:
        return AREA * (step % KINDS) + as_seen(step // KINDS, state.player)

    def symmetries(self):
        from games.knowledge.symmetry import cells_of, symmetry

        cells, ways = cells_of(self), [2, 1, 0, 4, 3, 7, 6, 5]
        kinds = [*ways, *[SLIDE + way for way in ways], SHOT, TOWN]
        return [symmetry(self, cells), symmetry(self, cells[:, ::-1], action_order=kinds)]
