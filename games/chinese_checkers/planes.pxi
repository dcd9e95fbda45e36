# Chinese checkers as a network sees it: the star on a sheared grid, given a half turn for X, so
# that the mover goes up. The mover's pieces are ranked in reading order, and an action is a piece's
# plane and its target.

from games.knowledge cimport Planes
from games.knowledge.painting cimport bounded, fill, wipe

# The planes. Where there is a pair, the mover's comes first.
cdef enum:
    PIECE_PLANES = 0
    EMPTY_PLANE = 2
    ORIGIN_PLANES = 3                   # one for each rank
    TARGET_PLANES = ORIGIN_PLANES + PIECES
    DISTANCE_PLANES = TARGET_PLANES + PIECES
    LEAD_PLANE = DISTANCE_PLANES + PLAYERS
    PLY_PLANE, PLANE_COUNT

cdef enum:
    SIDE = 13
    AREA = SIDE * SIDE


cdef inline int as_seen(int point, int player) noexcept nogil:
    cdef int cell = (point // STRIDE - 2) * SIDE + point % STRIDE - 1
    return cell if player else AREA - 1 - cell


cdef inline int rank_of(Board* board, int origin) noexcept nogil:
    cdef int player = board.status.player, rank = 0, i
    for i in range(PIECES):
        rank += as_seen(board.pieces[player][i], player) < as_seen(origin, player)
    return rank


cdef class PositionPlanes(Planes):
    def __init__(self, Position state):
        self.count, self.height, self.width = PLANE_COUNT, SIDE, SIDE
        self.action_planes, self.actions = PIECES, PIECES * AREA

    cdef void write(self, State state, float* planes) noexcept nogil:
        cdef Board* board = &(<Position>state).board
        cdef int targets[MAX_TARGETS]
        cdef int player = state.player, lead = 0, point, whose, rank, piece, i
        cdef float* cell
        wipe(self, planes)
        for i in range(CELLS):
            point = POINT_OF[i]
            cell = planes + as_seen(point, player)
            cell[AREA * EMPTY_PLANE] = board.points[point] == EMPTY
            for whose in range(PLAYERS):
                cell[AREA * (DISTANCE_PLANES + whose)] = TO_GO[player ^ whose][point] / (SIDE - 1.0)
                if board.points[point] == (player ^ whose) + 1:
                    cell[AREA * (PIECE_PLANES + whose)] = 1
                    lead += (2 * whose - 1) * TO_GO[player ^ whose][point]
        for piece in range(PIECES):
            point = board.pieces[player][piece]
            rank = rank_of(board, point)
            planes[AREA * (ORIGIN_PLANES + rank) + as_seen(point, player)] = 1
            for i in range(list_targets(board, point, targets)):
                planes[AREA * (TARGET_PLANES + rank) + as_seen(targets[i], player)] = 1
        fill(self, planes, LEAD_PLANE, bounded(lead, 10))
        fill(self, planes, PLY_PLANE, state.ply / <double>PLY_LIMIT)

    cdef int action(self, State state, Step step) noexcept nogil:
        cdef int rank = rank_of(&(<Position>state).board, POINT_OF[step // CELLS])
        return AREA * rank + as_seen(POINT_OF[step % CELLS], state.player)
