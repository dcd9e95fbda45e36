"""Influence and the immediate reward of Hung and Chen.

A stone gives each point max(0, reach - Manhattan distance), positive for its owner. A move earns
the stones that it captures, and a term for the points whose total it turns to the mover's side.
"""

from libc.stdint cimport int16_t
from libc.stdlib cimport abs
from libc.string cimport memcpy

from games.base.state cimport Step
from games.go.board cimport (
    EDGE, MAX_POINTS, MAX_SIDE, PASS, WHITE, Board, colour_of, liberty_at, only_at, side,
)
from games.go.state cimport GoState
from games.knowledge cimport ImmediateReward

cdef enum:
    REACH = 4
    RIM = REACH - 1
    # A stone's influence is a patch of ROWS × LANES values, one vector a row. The map has a
    # margin, so that no patch needs clipping.
    ROWS = 2 * RIM + 1
    LANES = 8
    WIDTH = 32
    MAP_SIZE = WIDTH * (MAX_SIDE + 2 * RIM)
    IMMOVABLE = 10000           # a bias that keeps the margin from ever changing sides

cdef int16_t PATCHES[REACH + 1][ROWS][LANES]


cdef void make_patches() noexcept:
    cdef int reach, row, lane
    for reach in range(REACH + 1):
        for row in range(ROWS):
            for lane in range(LANES):
                PATCHES[reach][row][lane] = max(0, reach - abs(row - RIM) - abs(lane - RIM))


make_patches()


cdef inline void stamp(int16_t* corner, int reach, int16_t sign) noexcept nogil:
    cdef int row, lane
    for row in range(ROWS):
        for lane in range(LANES):
            corner[row * WIDTH + lane] += sign * PATCHES[reach][row][lane]


cdef inline int16_t term(int16_t before, int16_t after, bint counts) noexcept nogil:
    """One point's share of the reward, from the mover's influence on it before and after."""
    if counts:
        return (after > 0) * ((before <= 0) + (before < 0))
    return (after - before) * ((before < 0) & (after >= 0))


cdef class Influence(ImmediateReward):
    cdef Board* board
    cdef bint adversarial, counts
    cdef int extent                     # of the part of the map that this board uses
    cdef int16_t map[MAP_SIZE]          # Black's influence less White's
    cdef int16_t bias[MAP_SIZE]         # what the mover adds to their own view of the map
    cdef int16_t corners[MAX_POINTS]    # where a point's patch begins
    cdef int16_t reaches[MAX_POINTS]
    cdef Influence spare                # where `reward_of` tries a capture

    def __init__(self, GoState state, boundary, formula, bint with_spare=True):
        cdef int width = state.board.width, height = state.board.height, x, y, point
        self.state = state.copy()
        self.board = &(<GoState>self.state).board
        self.adversarial, self.counts = boundary == "adversarial", formula == "count"
        self.extent = WIDTH * (height + 2 * RIM)
        for point in range(MAP_SIZE):
            self.bias[point] = IMMOVABLE
        for y in range(height):
            for x in range(width):
                point = (y + 1) * self.board.stride + x + 1
                self.corners[point] = y * WIDTH + x
                self.reaches[point] = REACH
                if not self.adversarial:
                    self.reaches[point] -= (x in (0, width - 1)) + (y in (0, height - 1))
                self.bias[(y + RIM) * WIDTH + x + RIM] = (
                    -ring(width, height, x, y) * self.adversarial
                )
                if self.board.colour[point] < EDGE:
                    self.add(point, -1 if self.board.colour[point] == WHITE else 1)
        if with_spare:
            self.spare = Influence(state, boundary, formula, False)

    cdef ImmediateReward copy(self):
        boundary = "adversarial" if self.adversarial else "empty"
        return Influence(self.state, boundary, "count" if self.counts else "gain")

    cdef void copy_from(self, ImmediateReward other) noexcept nogil:
        ImmediateReward.copy_from(self, other)
        memcpy(self.map, (<Influence>other).map, self.extent * sizeof(int16_t))

    cdef void add(self, int point, int sign) noexcept nogil:
        stamp(self.map + self.corners[point], self.reaches[point], sign)

    cdef bint captures(self, int point) noexcept nogil:
        cdef int direction
        cdef size_t near
        cdef bint found = False
        for direction in range(4):
            near = side(point, direction, self.board.stride)
            found |= (self.board.colour[near] == colour_of(self.state.player ^ 1)) & only_at(
                self.board.liberties[self.board.chain[near]], liberty_at(point)
            )
        return found

    cdef int quiet_reward(self, int point) noexcept nogil:
        """With no capture, only the stone's own patch changes."""
        cdef int16_t sign = 1 - 2 * self.state.player, total = 0, before
        cdef int16_t* patch = &PATCHES[self.reaches[point]][0][0]
        cdef int16_t view[ROWS * LANES]
        cdef int row, lane, at, i
        for row in range(ROWS):
            at = self.corners[point] + row * WIDTH
            for lane in range(LANES):
                view[row * LANES + lane] = sign * self.map[at + lane] + self.bias[at + lane]
        for i in range(ROWS * LANES):
            before = view[i]
            total += term(before, before + patch[i], self.counts)
        return total

    cdef int play_capture(self, int point) noexcept nogil:
        cdef int16_t earlier[MAP_SIZE]
        cdef int16_t sign = 1 - 2 * self.state.player
        cdef int kept = self.board.empty_count - 1, i, total = 0
        memcpy(earlier, self.map, self.extent * sizeof(int16_t))
        self.state.play(point)
        self.add(point, sign)
        # Captured stones join the end of the list of empty points.
        for i in range(kept, self.board.empty_count):
            self.add(self.board.empties[i], sign)
        for i in range(self.extent):
            total += term(
                sign * earlier[i] + self.bias[i], sign * self.map[i] + self.bias[i], self.counts
            )
        return total + self.board.empty_count - kept

    cdef double reward_of(self, Step step) noexcept nogil:
        if step == PASS:
            return 0
        if not self.captures(step):
            return self.quiet_reward(step)
        self.spare.copy_from(self)
        return self.spare.play_capture(step)

    cdef double play(self, Step step) noexcept nogil:
        cdef int earned = 0
        if step != PASS:
            if self.captures(step):
                return self.play_capture(step)
            earned = self.quiet_reward(step)
            self.add(step, 1 - 2 * self.state.player)
        self.state.play(step)
        return earned

    def view_of(self, int player):
        """A player's influence at each (x, y), as it counts for that player's moves."""
        cdef int x, y, at
        view = {}
        for y in range(self.board.height):
            for x in range(self.board.width):
                at = (y + RIM) * WIDTH + x + RIM
                view[x, y] = (1 - 2 * player) * self.map[at] + self.bias[at]
        return view


cdef int ring(int width, int height, int x, int y) noexcept:
    """The influence on a point of a ring of stones just outside the board."""
    cdef int total = 0, ring_x, ring_y
    for ring_y in range(max(y - RIM, -1), min(y + RIM, height) + 1):
        for ring_x in range(max(x - RIM, -1), min(x + RIM, width) + 1):
            if ring_x in (-1, width) or ring_y in (-1, height):
                total += PATCHES[REACH][ring_y - y + RIM][ring_x - x + RIM]
    return total
