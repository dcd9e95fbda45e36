"""Hex as a network sees it.

The board is transposed for White, so the mover always joins top and bottom. An oblong board is
made square by rows of stones along the bottom or the right edge, of that edge's owner, which
changes nothing in the game.
"""

from libc.stdint cimport int16_t, uint8_t
from libc.string cimport memset

from games.base.state cimport State, Step
from games.hex.board cimport Board, stone_of
from games.hex.knowledge.two_distance cimport (
    OUTSIDE, SPOTS, Chains, cross_bridges, find_chains, spot_at, two_distances,
)
from games.hex.state cimport SWAP_STEP, HexState
from games.knowledge cimport Planes
from games.knowledge.painting cimport fill, wipe

cdef enum:
    OWN = 1
    ENEMY = 2
    UNREACHED = 10000

# The planes. Where there is a pair, the mover's comes first.
cdef enum:
    STONES = 0
    EMPTY = 2
    EDGE_CELLS = 3
    JOINED = 5                  # to the top, the bottom, the left and the right
    CARRIERS = 9
    POTENTIAL = 11
    BEST_POTENTIAL = 13
    LAST_MOVE = 15
    SWAP, COUNT


cdef class HexPlanes(Planes):
    cdef uint8_t canvas[SPOTS]
    cdef Chains chains

    def __init__(self, HexState state):
        cdef int side = max(state.board.width, state.board.height), i
        self.count, self.height, self.width = COUNT, side, side
        self.action_planes, self.actions = 1, side * side + 1
        memset(self.canvas, OUTSIDE, SPOTS)
        for i in range(side):
            self.canvas[spot_at(i, -1)] = self.canvas[spot_at(i, side)] = OWN
            self.canvas[spot_at(-1, i)] = self.canvas[spot_at(side, i)] = ENEMY

    cdef void write(self, State state, float* planes) noexcept nogil:
        cdef Board* board = &(<HexState>state).board
        cdef int side = self.width, area = side * side, i
        wipe(self, planes)
        self.write_stones(board, state.player, planes)
        for i in range(side):
            planes[EDGE_CELLS * area + i] = planes[(EDGE_CELLS + 1) * area - side + i] = 1
            planes[(EDGE_CELLS + 1) * area + i * side] = 1
            planes[(EDGE_CELLS + 2) * area - 1 - i * side] = 1
        for i in range(2):
            find_chains(self.canvas, side, OWN + i, &self.chains)
            self.write_bridges(i, planes)
            self.write_potentials(i, planes)
        # The stones of a position that was set up came in no order.
        if state.ply:
            planes[LAST_MOVE * area + self.action(state, board.last)] = 1
        if (<HexState>state).may_swap():
            fill(self, planes, SWAP, 1)
        elif (<HexState>state).is_open_to_swap() and state.player == 0:
            fill(self, planes, SWAP, -1)

    cdef inline void write_stones(self, Board* board, int player, float* planes) noexcept nogil:
        """On the canvas too."""
        cdef int side = self.width, area = side * side, x, y, stone, colour
        cdef int width = board.height if player else board.width
        cdef int height = board.width if player else board.height
        cdef int across = board.stride if player else 1, down = 1 if player else board.stride
        for y in range(side):
            for x in range(side):
                if x < width and y < height:
                    stone = board.grid[board.stride + x * across + y * down]
                    colour = (stone != 0) + (stone == stone_of(player ^ 1))
                else:
                    colour = OWN if x < width else ENEMY
                self.canvas[spot_at(x, y)] = colour
                planes[(STONES + colour - OWN if colour else EMPTY) * area + y * side + x] = 1

    cdef inline int edge(self, int whose, int far) noexcept nogil:
        """The chain that one of a player's two edges is part of."""
        cdef int line = self.width if far else -1
        return self.chains.at[spot_at(line, 0) if whose else spot_at(0, line)]

    cdef inline void write_bridges(self, int whose, float* planes) noexcept nogil:
        cdef int side = self.width, area = side * side, x, y, joined
        cdef uint8_t edges[SPOTS]
        cdef uint8_t carriers[SPOTS]
        cdef float* cell
        memset(edges, 0, self.chains.count + 1)
        memset(carriers, 0, SPOTS)
        edges[self.edge(whose, 0)] |= 1
        edges[self.edge(whose, 1)] |= 2
        cross_bridges(self.canvas, &self.chains, edges, carriers)
        for y in range(side):
            for x in range(side):
                cell, joined = planes + y * side + x, edges[self.chains.at[spot_at(x, y)]]
                cell[(JOINED + 2 * whose) * area] = joined & 1
                cell[(JOINED + 2 * whose + 1) * area] = joined >> 1
                cell[(CARRIERS + whose) * area] = carriers[spot_at(x, y)]

    cdef inline void write_potentials(self, int whose, float* planes) noexcept nogil:
        """A cell's potential is the sum of its two-distances to a player's edges."""
        cdef int side = self.width, best = UNREACHED, x, y, spot
        cdef int16_t near[SPOTS]
        cdef int16_t far[SPOTS]
        cdef float* plane = planes + (POTENTIAL + whose) * side * side
        two_distances(self.canvas, &self.chains, self.edge(whose, 0), near)
        two_distances(self.canvas, &self.chains, self.edge(whose, 1), far)
        for spot in range(SPOTS):
            near[spot] = near[spot] + far[spot] if (near[spot] > 0) & (far[spot] > 0) else UNREACHED
            best = min(best, <int>near[spot])
        if best == UNREACHED:
            return
        for y in range(side):
            for x in range(side):
                spot = spot_at(x, y)
                plane[y * side + x] = <float>(near[spot] != UNREACHED) / (1 + near[spot] - best)
        fill(self, planes, BEST_POTENTIAL + whose, 4.0 / (2 + best))

    cdef int action(self, State state, Step step) noexcept nogil:
        cdef int stride = (<HexState>state).board.stride, x = step % stride, y = step // stride - 1
        if step == SWAP_STEP:
            return self.actions - 1
        return x * self.width + y if state.player else y * self.width + x

    def symmetries(self):
        from games.knowledge.symmetry import cells_of, symmetry

        cells, order = cells_of(self), list(range(COUNT))
        order[JOINED:JOINED + 4] = JOINED + 1, JOINED, JOINED + 3, JOINED + 2
        return [symmetry(self, cells), symmetry(self, cells[::-1, ::-1], order)]
