# Breakthrough as a network sees it: flipped for O, so that the mover goes up. An action is a
# direction's plane and the target square.

from games.knowledge cimport Planes
from games.knowledge.painting cimport bounded, fill, wipe

# The planes. Where there is a pair, the mover's comes first.
cdef enum:
    PIECE_PLANES = 0
    EMPTY_PLANE = 2
    ONES_PLANE = 3
    ATTACKER_PLANES = 4
    HANGING_PLANES = 6
    PROGRESS_PLANE = 8
    FOREMOST_PLANES = 9
    MATERIAL_PLANE = 11
    PLANE_COUNT


cdef class PositionPlanes(Planes):
    def __init__(self, Position state):
        self.count, self.height, self.width = PLANE_COUNT, 8, 8
        self.action_planes, self.actions = DIRECTIONS, 64 * DIRECTIONS

    cdef void write(self, State state, float* planes) noexcept nogil:
        cdef uint64_t* pieces = (<Position>state).board.pieces
        cdef int flip = 56 * state.player, whose, player, cell, foremost, lead
        cdef uint64_t ahead
        cdef float* attackers = planes + 64 * ATTACKER_PLANES
        wipe(self, planes)
        for cell in range(64):
            planes[64 * EMPTY_PLANE + (cell ^ flip)] = ~(pieces[0] | pieces[1]) >> cell & 1
            planes[64 * PROGRESS_PLANE + cell] = (7 - cell // 8) / 7.0
        for whose in range(PLAYERS):
            player, foremost = state.player ^ whose, 0
            ahead = forward(pieces[player], player)
            for cell in range(64):
                attackers[64 * whose + (cell ^ flip)] = (
                    <int>(left(ahead) >> cell & 1) + <int>(right(ahead) >> cell & 1)
                )
                if pieces[player] >> cell & 1:
                    planes[64 * (PIECE_PLANES + whose) + (cell ^ flip)] = 1
                    foremost = max(foremost, 7 - (cell ^ 56 * player) // 8)
            fill(self, planes, FOREMOST_PLANES + whose, foremost / 7.0)
        for cell in range(64 * PLAYERS):
            if attackers[cell ^ 64] > attackers[cell]:
                planes[64 * HANGING_PLANES + cell] = planes[64 * PIECE_PLANES + cell]
        lead = popcount(pieces[state.player]) - popcount(pieces[state.player ^ 1])
        fill(self, planes, ONES_PLANE, 1)
        fill(self, planes, MATERIAL_PLANE, bounded(lead, 4))

    cdef int action(self, State state, Step step) noexcept nogil:
        return step % (64 * DIRECTIONS) ^ 56 * state.player

    def symmetries(self):
        from games.knowledge.symmetry import cells_of, symmetry

        cells = cells_of(self)
        return [symmetry(self, cells), symmetry(self, cells[:, ::-1], action_order=(2, 1, 0))]
