"""The features of a move in Go: the stones around it, its distances, and its tactics."""

from libc.stdint cimport int32_t, uint8_t, uint16_t
from libc.stdlib cimport abs
from libc.string cimport memset

from games.base.state cimport State, Step
from games.go.board cimport EDGE, EMPTY, MAX_POINTS, PASS, Board, area_of, colour_of, side
from games.go.reading cimport can_escape, catches
from games.go.replies cimport nakade_reply
from games.go.shapes cimport shape_at
from games.go.state cimport GoState, contact_shapes
from games.knowledge cimport CANVAS, COLOUR, MARGIN, Prior, spot
from games.support.cpu cimport highest_bit

from games.knowledge.features import FeatureGroup, nested, pattern

cdef enum:
    MANY = 5                    # liberties, beyond which they are not counted
    FAR = 17                    # in the measure |dx| + |dy| + max(|dx|, |dy|)
    LINES = 5
    NEAR = 8                    # in the same measure
    STAGES = 6                  # of a game, by how full the board is
    SMALL_BOARD = 11
    CROWDED = 10                # stones of one colour, among the 5×5 points around a move

    # A spot of the canvas is empty, the mover's, the opponent's or outside. A stone's also says:
    OUTSIDE = 3
    SHORT_OF_BREATH = 4         # times its liberties, if they are one or two
    LATEST = 16

    # What is known of a chain.
    BY_LAST = 1                 # it holds the last stone, or touches it
    DOOMED = 2                  # in atari, it cannot run
    BESIDE_ATARI = 4            # it touches a chain of the other colour that is in atari
    CAUGHT = 8                  # shifted by i: an atari on its i-th liberty captures it

# The groups, in order.
cdef enum:
    SHAPE, CROSS, KNIGHTS, NEAR_SHAPE
    FIGHT_8, FIGHT_12, FIGHT_20, STONES_12, STONES_20, STONES_28, STONES_36, STONES_48
    LAST, PREVIOUS, BOTH, PLACE, LINE_BY_STAGE, LAST_BY_STAGE, CROWD
    CAPTURE, ESCAPE, BREATH, ATTACK, DEFENCE, STAKE, KO, HINT

SQUARE = [(a, 0, 0, d) for a in (1, -1) for d in (1, -1)]
SQUARE += [(0, a, d, 0) for a, _, _, d in SQUARE]
SIDES = [(0, 1), (1, 0), (0, -1), (-1, 0)]
AROUND = [*SIDES, (1, 1), (1, -1), (-1, -1), (-1, 1)]


def rings(*limits):
    """The points up to the first distance, then those up to the second, and so on."""
    reach = range(-MARGIN, MARGIN + 1)
    far = {(x, y): abs(x) + abs(y) + max(abs(x), abs(y)) for x in reach for y in reach}
    return [[at for at in far if low < far[at] <= high] for low, high in zip((0, *limits), limits)]


GROUPS = (
    pattern("shape", AROUND, 4, SQUARE),
    pattern("cross", SIDES + [(2 * x, 2 * y) for x, y in SIDES], 4, SQUARE),
    pattern("knights", [(a + 2 * b, c + 2 * d) for a, b, c, d in SQUARE], 4, SQUARE),
    pattern("shape by the last move", AROUND, 4, SQUARE),
    *nested("fight", rings(3, 4, 5), 2 * LATEST, SQUARE),
    *nested("stones", rings(4, 5, 6, 7, 8), 4, SQUARE),
    FeatureGroup("distance to the last move", FAR + 1),
    FeatureGroup("distance to the move before", FAR + 1),
    FeatureGroup("both distances", (NEAR + 1) ** 2),
    FeatureGroup("place", 1 + 2 * LINES * LINES),
    FeatureGroup("lines by stage", 1 + 2 * STAGES * LINES * LINES),
    FeatureGroup("distance by stage", 2 * STAGES * (FAR + 1)),
    FeatureGroup("crowd", 1 + 3 * (CROWDED + 1) ** 2),
    FeatureGroup("capture", 1 + 3 * 8),
    FeatureGroup("escape", 1 + 3 * 4),
    FeatureGroup("liberties", 1 + 3 * MANY),
    FeatureGroup("attack", 1 + 3 * 3 * 4),
    FeatureGroup("defence", 1 + 3 * 3 * 2 * 2),
    FeatureGroup("stones at stake", 1 + 2 * 3 * 5 * 3),
    FeatureGroup("ko", 1 + 2 * 8),
    FeatureGroup("hint", 4),
)


cdef inline int size_class(int stones) noexcept nogil:
    return min(stones, 3) - 1


cdef inline int distance(Board* board, int point, int other) noexcept nogil:
    cdef int across = abs(point % board.stride - other % board.stride)
    cdef int down = abs(point // board.stride - other // board.stride)
    return 0 if other == PASS else min(across + down + max(across, down), <int>FAR)


cdef inline int add_once(uint16_t* points, int count, int point) noexcept nogil:
    cdef int i
    for i in range(count):
        if points[i] == point:
            return count
    if count < MANY:
        points[count] = point
    return min(count + 1, <int>MANY)


cdef class GoPrior(Prior):
    cdef uint8_t* shapes
    cdef size_t vital
    cdef int stage              # plus STAGES on a small board
    # By a chain's head.
    cdef uint8_t counts[MAX_POINTS]
    cdef uint16_t liberties[MAX_POINTS][MANY]
    cdef uint8_t facts[MAX_POINTS]

    def __init__(self):
        super().__init__(GROUPS)
        self.shapes = contact_shapes()

    cdef void look(self, State state) noexcept nogil:
        cdef Board* board = &(<GoState>state).board
        cdef int area = area_of(board), point, direction, head
        memset(self.counts, 0, sizeof(self.counts))
        memset(self.facts, 0, sizeof(self.facts))
        for point in board.empties[:board.empty_count]:
            for direction in range(4):
                head = board.chain[side(point, direction, board.stride)]
                if board.colour[head] < EDGE:
                    self.counts[head] = add_once(self.liberties[head], self.counts[head], point)
        for point in range(state.step_space):
            if 0 < self.counts[point] <= 2:
                self.read(board, point)
        self.paint(board, colour_of(state.player))
        self.stage = min(8 * (area - board.empty_count) // area, STAGES - 1)
        self.stage += STAGES * (area <= SMALL_BOARD * SMALL_BOARD)
        self.vital = PASS
        if board.last != PASS:
            self.vital = nakade_reply(board, state.player)
            self.facts[board.chain[board.last]] |= BY_LAST
            for direction in range(4):
                self.facts[board.chain[side(board.last, direction, board.stride)]] |= BY_LAST

    cdef void paint(self, Board* board, int own) noexcept nogil:
        cdef int x, y, point, count, content
        memset(self.canvas, OUTSIDE, CANVAS * (board.height + 2 * MARGIN))
        for y in range(board.height):
            for x in range(board.width):
                point = (y + 1) * board.stride + x + 1
                count = self.counts[board.chain[point]]
                content = 1 + (board.colour[point] != own) + LATEST * (point == board.last)
                content += SHORT_OF_BREATH * count * (count <= 2)
                self.canvas[spot(x, y)] = content * (board.colour[point] != EMPTY)

    cdef void read(self, Board* board, size_t head) noexcept nogil:
        """Find the facts of a chain with one or two liberties."""
        cdef int owner = board.colour[head] != colour_of(0), direction, i
        cdef size_t[2] two = [self.liberties[head][0], self.liberties[head][1]]
        cdef size_t stone = head, near
        if self.counts[head] == 2:
            for i in range(2):
                self.facts[head] |= (CAUGHT << i) * catches(board, head, two, i, owner)
            return
        self.facts[head] |= DOOMED * (not can_escape(board, head, owner))
        for _ in range(board.chain_size[head]):
            for direction in range(4):
                near = side(stone, direction, board.stride)
                if board.colour[near] == colour_of(owner ^ 1):
                    self.facts[board.chain[near]] |= BESIDE_ATARI
            stone = board.next[stone]

    cdef void describe(self, State state, Step step, int32_t* features) noexcept nogil:
        cdef Board* board = &(<GoState>state).board
        memset(features, 0, self.width * sizeof(int32_t))
        if step == PASS:
            return
        cdef int x = step % board.stride - 1, y = step // board.stride - 1
        cdef bint in_contact = self.shapes[shape_at(board, step, state.player)]
        cdef int last = distance(board, step, board.last)
        cdef int previous = distance(board, step, (<GoState>state).previous)
        cdef bint by_last = 0 < last <= 3
        self.matcher.match(self.canvas + spot(x, y), features)
        features[NEAR_SHAPE] *= by_last
        features[LAST], features[PREVIOUS] = last, previous
        features[BOTH] = (NEAR + 1) * min(last, <int>NEAR) + min(previous, <int>NEAR)
        features[LAST_BY_STAGE] = (FAR + 1) * self.stage + last
        features[HINT] = 3 if <size_t>step == self.vital else in_contact << by_last
        self.describe_place(board, x, y, features)
        self.describe_tactics(board, step, state.player, features)

    cdef void describe_place(self, Board* board, int x, int y, int32_t* features) noexcept nogil:
        cdef uint8_t* corner = self.canvas + spot(x - 2, y - 2)
        cdef int line_x = min(x, board.width - 1 - x, LINES - 1)
        cdef int line_y = min(y, board.height - 1 - y, LINES - 1)
        cdef int line = min(line_x, line_y), place = LINES * line + max(line_x, line_y)
        cdef int tally = 0, row, column
        for row in range(5):
            for column in range(5):
                tally += 1 << 8 * (corner[row * CANVAS + column] & COLOUR)
        cdef int own = min(tally >> 8 & 0xFF, <int>CROWDED)
        cdef int enemy = min(tally >> 16 & 0xFF, <int>CROWDED)
        features[PLACE] = 1 + 2 * place + (own + enemy == 0)
        features[LINE_BY_STAGE] = 1 + LINES * LINES * self.stage + place
        features[CROWD] = 1 + (CROWDED + 1) * ((CROWDED + 1) * min(line, 2) + own) + enemy

    cdef void describe_tactics(
        self, Board* board, size_t point, int player, int32_t* features
    ) noexcept nogil:
        """Where several chains qualify for a group, the one with the highest feature counts."""
        cdef uint16_t after[MANY]
        cdef int breath = 0, stones = 1, weakest = PASS, direction, i, count, size, facts, gain
        cdef size_t near, head
        cdef bint many = False
        cdef int stake = 0
        for direction in range(4):
            near = side(point, direction, board.stride)
            head = board.chain[near]
            count, facts = self.counts[head], self.facts[head]
            size = size_class(board.chain_size[head])
            if 0 < count <= 3:
                i = 2 * (3 - count) + (board.colour[near] == colour_of(player))
                stake = max(stake, 1 + 5 * i + min(highest_bit(board.chain_size[head]), 4))
            if board.colour[near] == EMPTY:
                breath = add_once(after, breath, near)
            elif board.colour[near] == colour_of(player):
                stones, many = stones + board.chain_size[head], many or count == MANY
                for i in range(count):
                    if self.liberties[head][i] != point:
                        breath = add_once(after, breath, self.liberties[head][i])
                if count == 1:
                    features[ESCAPE] = max(features[ESCAPE], 1 + 4 * size + (facts & 3))
                elif count <= 3 and (weakest == PASS or count < self.counts[weakest]):
                    weakest = head
            elif count == 1:
                breath = add_once(after, breath, near)
                features[CAPTURE] = max(features[CAPTURE], 1 + 8 * size + (facts & 7))
            elif 1 < count <= 3:
                i = self.liberties[head][1] == point
                i = 0 if count == 3 else 1 + (facts & CAUGHT << i > 0)
                facts = (facts & BY_LAST) + 2 * (facts & BESIDE_ATARI > 0)
                features[ATTACK] = max(features[ATTACK], 1 + 12 * i + 4 * size + facts)
        breath = MANY if many else max(breath, 1)
        features[BREATH] = 1 + MANY * size_class(stones) + breath - 1
        features[STAKE] = 3 * stake + 1 - min(breath, 3) if stake else 0
        # While a ko is barred, threats are wanted; at other times, a stone in atari may be a ko.
        if board.ko != PASS or breath == 1:
            i = (features[CAPTURE] > 0) + 2 * (features[ESCAPE] > 0) + 4 * (features[ATTACK] > 0)
            features[KO] = 1 + i + 8 * (board.ko != PASS)
        if weakest != PASS:
            count, facts = self.counts[weakest], self.facts[weakest]
            i = 0 if count == 3 else 1 + (facts >= CAUGHT)
            gain = (breath >= count) + (breath > count)
            size = board.chain_size[weakest] > 1
            features[DEFENCE] = 1 + 12 * i + 4 * gain + 2 * size + (facts & BY_LAST)
