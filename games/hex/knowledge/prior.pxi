"""The features of a move in Hex: the stones around it, its place, and the routes through it."""

from libc.stdint cimport int16_t, int32_t
from libc.stdlib cimport abs
from libc.string cimport memset

from games.base.state cimport State, Step
from games.hex.board cimport MAX_CELLS, Board, stone_of
from games.hex.knowledge.routes cimport find_routes
from games.hex.state cimport SWAP_STEP, HexState
from games.knowledge cimport MARGIN, Prior, spot

from games.knowledge.features import FeatureGroup, nested, pattern

cdef enum:
    REACH = 3                   # of the offsets from the last move that are told apart
    SPAN = 2 * REACH + 1
    ROWS = 5
    DETOURS = 5                 # beyond which they are not told apart
    LATEST = 4                  # marks the last stone on the canvas

# The groups, in order.
cdef enum:
    PRIOR_RING, RING_AND_BRIDGES, PRIOR_BRIDGES, NEAR_RING, FIGHT_6, FIGHT_12, FIGHT_18
    STONES_18, STONES_36, LAST, PRIOR_PLACE, EDGES, ROUTES

HALF_TURN = [(1, 0, 0, 1), (-1, 0, 0, -1)]
AROUND = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
BRIDGED = [(1, 1), (-1, 2), (-2, 1), (-1, -1), (1, -2), (2, -1)]
BEYOND = [(2 * x, 2 * y) for x, y in AROUND]
THIRD_RING = [
    (x, y) for x in range(-3, 4) for y in range(-3, 4) if abs(x) + abs(y) + abs(x + y) == 6
]
GROUPS = (
    pattern("ring", AROUND, 3, HALF_TURN),
    pattern("star", AROUND + BRIDGED, 3, HALF_TURN),
    pattern("bridges", BRIDGED, 3, HALF_TURN),
    pattern("ring by the last move", AROUND, 3, HALF_TURN),
    *nested("fight", [AROUND, BRIDGED, BEYOND], 2 * LATEST, HALF_TURN),
    *nested("stones", [AROUND + BRIDGED + BEYOND, THIRD_RING], 4, HALF_TURN),
    FeatureGroup("offset from the last move", 1 + SPAN * SPAN),
    FeatureGroup("place", 1 + 2 * ROWS * ROWS),
    FeatureGroup("edges reached", 16),
    FeatureGroup("detours", 1 + 3 * (DETOURS + 1) ** 2),
)


cdef class HexPrior(Prior):
    """The board is seen from the mover's side: transposed for White, whose edges are then the top
    and the bottom too."""

    cdef int16_t detours[2][MAX_CELLS]      # the mover's and the opponent's
    cdef int lead                           # how much shorter the mover's route is

    def __init__(self):
        super().__init__(GROUPS)

    cdef void look(self, State state) noexcept nogil:
        cdef Board* board = &(<HexState>state).board
        cdef int player = state.player, x, y, value
        cdef int width = board.height if player else board.width
        cdef int height = board.width if player else board.height
        for y in range(-MARGIN, height + MARGIN):
            for x in range(-MARGIN, width + MARGIN):
                if 0 <= x < width and 0 <= y < height:
                    value = board.grid[cell_at(board, y, x) if player else cell_at(board, x, y)]
                    self.canvas[spot(x, y)] = 0 if value == 0 else 1 + (value != stone_of(player))
                else:
                    self.canvas[spot(x, y)] = 1 if 0 <= x < width else 2
        if board.last:
            x, y = board.last % board.stride, board.last // board.stride - 1
            self.canvas[spot(y, x) if player else spot(x, y)] |= LATEST
        self.lead = find_routes(board, player ^ 1, self.detours[1])
        self.lead -= find_routes(board, player, self.detours[0])

    cdef void describe(self, State state, Step step, int32_t* features) noexcept nogil:
        cdef Board* board = &(<HexState>state).board
        memset(features, 0, self.width * sizeof(int32_t))
        if step == SWAP_STEP:
            return
        cdef int x = step % board.stride, y = step // board.stride - 1
        cdef int across = board.last % board.stride - x, down = board.last // board.stride - 1 - y
        cdef int back_x = board.width - 1 - x, back_y = board.height - 1 - y
        cdef int reach = board.reach[step]
        if state.player:
            x, y, across, down, back_x, back_y = y, x, down, across, back_y, back_x
            reach = (reach >> 2 | reach << 2) & 15
        self.matcher.match(self.canvas + spot(x, y), features)
        if not board.last or abs(across) + abs(down) + abs(across + down) != 2:
            features[NEAR_RING] = 0
        if board.last and abs(across) <= REACH and abs(down) <= REACH:
            # A half turn makes no difference.
            features[LAST] = 1 + abs(down * SPAN + across)
        features[PRIOR_PLACE] = 1 + 2 * (ROWS * min(x, back_x, ROWS - 1) + min(y, back_y, ROWS - 1))
        features[PRIOR_PLACE] += (x < back_x) == (y < back_y) and x != back_x and y != back_y
        features[EDGES] = 4 * ((reach & 1) + (reach >> 1 & 1)) + (reach >> 2 & 1) + (reach >> 3)
        cdef int own = min(<int>self.detours[0][step], <int>DETOURS)
        cdef int enemy = min(<int>self.detours[1][step], <int>DETOURS)
        cdef int standing = (self.lead >= 0) + (self.lead > 0)
        features[ROUTES] = 1 + (DETOURS + 1) * ((DETOURS + 1) * standing + own) + enemy


cdef inline int cell_at(Board* board, int x, int y) noexcept nogil:
    return (y + 1) * board.stride + x
