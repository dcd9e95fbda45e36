# Checkers as a network sees it: given a half turn for O, so that the mover goes up. An action is a
# direction's plane and the origin; slides and jumps share them, never being legal together.

from games.knowledge cimport Planes
from games.knowledge.painting cimport bounded, fill, wipe

# The planes. Where there is a pair, the mover's comes first.
cdef enum:
    MAN_PLANES = 0
    KING_PLANES = 2
    EMPTY_PLANE = 4
    JUMPER_PLANES = 5
    MOVABLE_PLANE = 7
    PROGRESS_PLANE, JUMPING_PLANE, MATERIAL_PLANE, QUIET_PLANE, PLANE_COUNT


cdef inline void paint(float* plane, uint64_t cells, int player) noexcept nogil:
    while cells:
        plane[lowest_bit(cells) ^ 63 * player] = 1
        cells &= cells - 1


cdef inline uint64_t movable(Board* board) noexcept nogil:
    return board.origins[0] | board.origins[1] | board.origins[2] | board.origins[3]


cdef class PositionPlanes(Planes):
    def __init__(self, Position state):
        self.count, self.height, self.width = PLANE_COUNT, 8, 8
        self.action_planes, self.actions = DIRECTIONS, 64 * DIRECTIONS

    cdef void write(self, State state, float* planes) noexcept nogil:
        cdef Board board = (<Position>state).board
        cdef uint64_t pieces, empty = 0x55AA55AA55AA55AAULL & ~(board.pieces[0] | board.pieces[1])
        cdef int player = state.player, lead = 0, whose, cell
        wipe(self, planes)
        paint(planes + 64 * EMPTY_PLANE, empty, player)
        paint(planes + 64 * MOVABLE_PLANE, movable(&board), player)
        for whose in range(PLAYERS):
            board.status.player = player ^ whose
            pieces = board.pieces[player ^ whose]
            find_jumps(&board, pieces)
            paint(planes + 64 * (MAN_PLANES + whose), pieces & ~board.kings, player)
            paint(planes + 64 * (KING_PLANES + whose), pieces & board.kings, player)
            paint(planes + 64 * (JUMPER_PLANES + whose), movable(&board), player)
            lead += (1 - 2 * whose) * popcount(pieces)
        for cell in range(64):
            planes[64 * PROGRESS_PLANE + cell] = (7 - cell // 8) / 7.0
        fill(self, planes, JUMPING_PLANE, state.partial)
        fill(self, planes, MATERIAL_PLANE, bounded(lead, 4))
        fill(self, planes, QUIET_PLANE, board.quiet / <double>QUIET_LIMIT)

    cdef int action(self, State state, Step step) noexcept nogil:
        return step % JUMPS ^ (JUMPS - 1) * state.player
