"""What is known of a move in Hex: its features, whether it is inferior, and what it connects."""

from libc.stdint cimport int16_t, int32_t, uint8_t
from libc.stdlib cimport abs
from libc.string cimport memset

from games.knowledge.move_model cimport LOSES, WINS, Expert
from games.hex.board cimport MAX_CELLS, Board, stone_of
from games.hex.connections cimport Connections, Link, Pair
from games.hex.inferior cimport fill_in, find_dead_rings
from games.hex.routes cimport find_routes
from games.hex.state cimport SWAP_STEP, HexState
from games.knowledge.patterns cimport MARGIN, spot
from games.base.state cimport NO_WINNER, State, Step

from games.knowledge.features import Group, nested, pattern

cdef enum:
    REACH = 3                   # of the offsets from the last move that are told apart
    SPAN = 2 * REACH + 1
    ROWS = 5
    DETOURS = 5                 # beyond which they are not told apart
    LATEST = 4                  # marks the last stone on the canvas
    LEAST_OPENING_SIZE = 7      # a smaller board's openings are left to the search

cdef enum:
    WEAK, EVEN, STRONG

# The groups, in order.
cdef enum:
    RING, STAR, BRIDGES, NEAR_RING, FIGHT_6, FIGHT_12, FIGHT_18, STONES_18, STONES_36
    LAST, PLACE, EDGES, ROUTES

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
    Group("offset from the last move", 1 + SPAN * SPAN),
    Group("place", 1 + 2 * ROWS * ROWS),
    Group("edges reached", 16),
    Group("detours", 1 + 3 * (DETOURS + 1) ** 2),
)

cdef uint8_t DEAD[1 << 12]
find_dead_rings(DEAD)


cdef class HexExpert(Expert):
    """The board is seen from the mover's side: transposed for White, whose edges are then the top
    and the bottom too."""

    cdef Connections connections
    cdef int16_t detours[2][MAX_CELLS]      # the mover's and the opponent's
    cdef int lead                           # how much shorter the mover's route is

    def __init__(self):
        super().__init__(GROUPS)
        self.connections = Connections()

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
        features[PLACE] = 1 + 2 * (ROWS * min(x, back_x, ROWS - 1) + min(y, back_y, ROWS - 1))
        features[PLACE] += (x < back_x) == (y < back_y) and x != back_x and y != back_y
        features[EDGES] = 4 * ((reach & 1) + (reach >> 1 & 1)) + (reach >> 2 & 1) + (reach >> 3)
        cdef int own = min(<int>self.detours[0][step], <int>DETOURS)
        cdef int enemy = min(<int>self.detours[1][step], <int>DETOURS)
        cdef int standing = (self.lead >= 0) + (self.lead > 0)
        features[ROUTES] = 1 + (DETOURS + 1) * ((DETOURS + 1) * standing + own) + enemy

    cdef int prune(self, State state, Step* steps, int count) noexcept nogil:
        """If the fill-in decides the game, its moves are still to be made, and all are kept."""
        cdef Board filled = (<HexState>state).board
        cdef int kept = 0, i
        if is_open_to_swap(<HexState>state):
            return prune_opening(<HexState>state, steps, count)
        fill_in(&filled, DEAD)
        if filled.winner != NO_WINNER:
            return count
        for i in range(count):
            if filled.grid[steps[i]] == 0:
                steps[kept], steps[i] = steps[i], steps[kept]
                kept += 1
        return kept or count

    cdef int examine(self, State state, Step* steps, int count, uint8_t* verdicts) noexcept nogil:
        cdef Board* board = &(<HexState>state).board
        if is_open_to_swap(<HexState>state):
            return 0
        self.connections.search(board, state.player)
        cdef int length = self.mark_win(steps, count, verdicts)
        if length:
            return length
        self.connections.search(board, state.player ^ 1)
        return self.mark_losses(steps, count, verdicts)

    cdef int mark_win(self, Step* steps, int count, uint8_t* verdicts) noexcept nogil:
        """The key of the smallest semi-connection from edge to edge, which is the quickest win
        that is known. A full connection is made of semi-connections, or of a chain of full ones,
        and then any of its cells will do."""
        cdef Pair* pair = self.connections.across()
        cdef Link* link
        cdef int best = -1, least = MAX_CELLS, size, i, j
        cdef bint is_full
        for j in range(pair.semis + pair.fulls):
            is_full = j >= pair.semis
            link = self.connections.links + (pair.full[j - pair.semis] if is_full else pair.semi[j])
            size = self.connections.size_of(link)
            for i in range(count if size < least else 0):
                if self.connections.holds(link, steps[i]) if is_full else steps[i] == link.key:
                    best, least = i, size
                    break
        if best < 0:
            return 0
        verdicts[best] = WINS
        return least

    cdef int mark_losses(self, Step* steps, int count, uint8_t* verdicts) noexcept nogil:
        """The mover must play inside each of the opponent's semi-connections from edge to edge."""
        cdef Pair* pair = self.connections.across()
        cdef Link* link
        cdef int longest = 0, i, j
        if pair.fulls:
            memset(verdicts, LOSES, count)
            return self.connections.size_of(self.connections.links + pair.full[0])
        for j in range(pair.semis):
            link = self.connections.links + pair.semi[j]
            longest = max(longest, 1 + self.connections.size_of(link))
            for i in range(count):
                if not self.connections.holds(link, steps[i]):
                    verdicts[i] = LOSES
        return longest


cdef inline int cell_at(Board* board, int x, int y) noexcept nogil:
    return (y + 1) * board.stride + x


cdef inline bint is_open_to_swap(HexState state) noexcept nogil:
    """Until the swap has been weighed, the best move is not the one that wins most surely."""
    return state.swap_rule and (state.board.empty_count == state.max_playout or state.may_swap())


cdef inline int strength_of(Board* board, int cell) noexcept nogil:
    """Of a first stone, as on the solved boards: Black's own edge loses but for the obtuse corners,
    and the interior wins from the third row on. The border between them is about even."""
    cdef int x = cell % board.stride, y = cell // board.stride - 1, last = board.width - 1
    if y == 0 or y == last:
        return STRONG if x + y == last else WEAK
    return EVEN if x == 0 or x == last or y == 1 or y == last - 1 else STRONG


cdef int prune_opening(HexState state, Step* steps, int count) noexcept nogil:
    """Under the swap rule, open evenly; take a strong stone, and leave a weak one."""
    cdef Board* board = &state.board
    cdef int kept = 0, i, first = strength_of(board, board.last)
    cdef bint wanted
    if board.width < LEAST_OPENING_SIZE:
        return count
    for i in range(count):
        if board.empty_count == state.max_playout:
            wanted = strength_of(board, steps[i]) == EVEN
        else:
            wanted = first == EVEN or (steps[i] == SWAP_STEP) == (first == STRONG)
        if wanted:
            steps[kept], steps[i] = steps[i], steps[kept]
            kept += 1
    return kept or count
