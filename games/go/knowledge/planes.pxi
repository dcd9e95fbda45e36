"""Go as a network sees it. Rows run from the top, as the board is drawn."""

from libc.stdint cimport uint16_t, uint32_t
from libc.string cimport memset

from games.base.state cimport State, Step
from games.go.board cimport EDGE, MAX_POINTS, PASS, Board, colour_of, extent_of, is_legal, side
from games.go.state cimport GoState
from games.go.tactics cimport is_self_atari
from games.knowledge cimport Planes
from games.knowledge.painting cimport bounded, fill, wipe

cdef enum:
    FEW = 3                     # more liberties than this are not told apart
    KOMI_UNIT = 20

# The planes. Where there is a pair, the mover's comes first.
cdef enum:
    STONES = 0
    ONES = 2
    LIBERTIES = 3
    ILLEGAL = LIBERTIES + 2 * FEW
    SELF_ATARI = ILLEGAL + 1
    LAST_MOVE = SELF_ATARI + 2
    PREVIOUS_MOVE, KOMI, PASSED, COUNT


cdef inline void count_liberties(Board* board, uint16_t* liberties) noexcept nogil:
    """True liberties, at each chain's head."""
    cdef size_t point, stride = board.stride, west, east, south, north
    memset(liberties, 0, extent_of(board) * sizeof(uint16_t))
    for point in board.empties[:board.empty_count]:
        west, east = board.chain[side(point, 0, stride)], board.chain[side(point, 1, stride)]
        south, north = board.chain[side(point, 2, stride)], board.chain[side(point, 3, stride)]
        liberties[west] += 1
        liberties[east] += east != west
        liberties[south] += (south != west) & (south != east)
        liberties[north] += (north != west) & (north != east) & (north != south)


cdef class GoPlanes(Planes):
    cdef uint16_t cells[MAX_POINTS]     # where each point is in a plane

    def __init__(self, GoState state):
        cdef int width = state.board.width, height = state.board.height, x, y
        self.count, self.height, self.width = COUNT, height, width
        self.action_planes, self.actions = 1, width * height + 1
        self.cells[<int>PASS] = width * height
        for y in range(height):
            for x in range(width):
                self.cells[(height - y) * state.board.stride + x + 1] = y * width + x

    cdef void write(self, State state, float* planes) noexcept nogil:
        cdef Board* board = &(<GoState>state).board
        cdef int player = state.player, area = self.height * self.width, whose, free
        cdef int previous = (<GoState>state).previous
        cdef uint32_t enemy = colour_of(player ^ 1)
        cdef uint16_t liberties[MAX_POINTS]
        cdef float* cell
        cdef size_t point
        wipe(self, planes)
        count_liberties(board, liberties)
        for point in range(<size_t>state.step_space):
            if board.colour[point] < EDGE:
                cell, whose = planes + self.cells[point], board.colour[point] == enemy
                free = liberties[board.chain[point]]
                cell[(STONES + whose) * area] = 1
                if 0 < free <= FEW:
                    cell[(LIBERTIES + FEW * whose + free - 1) * area] = 1
        for point in board.empties[:board.empty_count]:
            cell = planes + self.cells[point]
            if not is_legal(board, point, player) or (<GoState>state).repeats(point):
                cell[ILLEGAL * area] = 1
            else:
                cell[SELF_ATARI * area] = is_self_atari(board, point, player)
            cell[(SELF_ATARI + 1) * area] = is_self_atari(board, point, player ^ 1)
        if board.last != PASS:
            planes[LAST_MOVE * area + self.cells[board.last]] = 1
        if previous != PASS:
            planes[PREVIOUS_MOVE * area + self.cells[previous]] = 1
        fill(self, planes, ONES, 1)
        # Adding 0 turns the -0 of no komi into the 0 that the other side sees.
        fill(self, planes, KOMI, bounded((2 * player - 1) * (<GoState>state).komi + 0.0, KOMI_UNIT))
        fill(self, planes, PASSED, (<GoState>state).passes > 0)

    cdef int action(self, State state, Step step) noexcept nogil:
        return self.cells[step]

    def symmetries(self):
        from games.knowledge.symmetry import grid_symmetries

        return grid_symmetries(self)
