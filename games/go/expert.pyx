"""The features of a move in Go: the stones around it, its distances, and its tactics."""

from libc.stdint cimport int32_t, uint8_t, uint16_t
from libc.stdlib cimport abs
from libc.string cimport memset

from games.expert cimport CANVAS, Expert, spot
from games.go.board cimport EDGE, EMPTY, MAX_POINTS, PASS, Board, colour_of, side
from games.go.reading cimport can_escape, catches
from games.go.replies cimport nakade_reply
from games.go.shapes cimport contact_shapes, shape_at
from games.go.state cimport GoState
from games.state cimport State, Step

from games.expert import Group, pattern

cdef enum:
    MANY = 5                    # liberties, beyond which they are not counted
    FAR = 17                    # in the measure |dx| + |dy| + max(|dx|, |dy|)
    LINES = 5

    # What is known of a chain.
    BY_LAST = 1                 # it holds the last stone, or touches it
    DOOMED = 2                  # in atari, it cannot run
    BESIDE_ATARI = 4            # it touches a chain of the other colour that is in atari
    CAUGHT = 8                  # shifted by i: an atari on its i-th liberty captures it

# The groups, in order.
cdef enum:
    SHAPE, CROSS, KNIGHTS, NEAR_SHAPE, LAST, PREVIOUS, PLACE
    CAPTURE, ESCAPE, BREATH, ATTACK, DEFENCE, HINT

SQUARE = [(a, 0, 0, d) for a in (1, -1) for d in (1, -1)]
SQUARE += [(0, a, d, 0) for a, _, _, d in SQUARE]
SIDES = [(0, 1), (1, 0), (0, -1), (-1, 0)]
AROUND = [*SIDES, (1, 1), (1, -1), (-1, -1), (-1, 1)]
GROUPS = (
    pattern("shape", AROUND, 4, SQUARE),
    pattern("cross", SIDES + [(2 * x, 2 * y) for x, y in SIDES], 4, SQUARE),
    pattern("knights", [(a + 2 * b, c + 2 * d) for a, b, c, d in SQUARE], 4, SQUARE),
    pattern("shape by the last move", AROUND, 4, SQUARE),
    Group("distance to the last move", FAR + 1),
    Group("distance to the move before", FAR + 1),
    Group("place", 1 + 2 * LINES * LINES),
    Group("capture", 1 + 3 * 8),
    Group("escape", 1 + 3 * 4),
    Group("liberties", 1 + 3 * MANY),
    Group("attack", 1 + 3 * 3 * 4),
    Group("defence", 1 + 3 * 3 * 2 * 2),
    Group("hint", 4),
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


cdef class GoExpert(Expert):
    cdef uint8_t* shapes
    cdef size_t vital
    # By a chain's head.
    cdef uint8_t counts[MAX_POINTS]
    cdef uint16_t liberties[MAX_POINTS][MANY]
    cdef uint8_t facts[MAX_POINTS]

    def __init__(self):
        super().__init__(GROUPS)
        self.shapes = contact_shapes()

    cdef void look(self, State state) noexcept nogil:
        cdef Board* board = &(<GoState>state).board
        cdef int own = colour_of(state.player), x, y, point, colour, direction, head
        memset(self.canvas, 3, CANVAS * (board.size + 4))
        memset(self.counts, 0, sizeof(self.counts))
        memset(self.facts, 0, sizeof(self.facts))
        for y in range(board.size):
            for x in range(board.size):
                colour = board.colour[(y + 1) * board.stride + x + 1]
                self.canvas[spot(x, y)] = 0 if colour == EMPTY else 1 if colour == own else 2
        for point in board.empties[:board.empty_count]:
            for direction in range(4):
                head = board.chain[side(point, direction, board.stride)]
                if board.colour[head] < EDGE:
                    self.counts[head] = add_once(self.liberties[head], self.counts[head], point)
        for point in range(state.step_space):
            if 0 < self.counts[point] <= 2:
                self.read(board, point)
        self.vital = PASS
        if board.last != PASS:
            self.vital = nakade_reply(board, state.player)
            self.facts[board.chain[board.last]] |= BY_LAST
            for direction in range(4):
                self.facts[board.chain[side(board.last, direction, board.stride)]] |= BY_LAST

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
        cdef int line_x = min(x, board.size - 1 - x, LINES - 1)
        cdef int line_y = min(y, board.size - 1 - y, LINES - 1)
        cdef bint in_contact = self.shapes[shape_at(board, step, state.player)]
        self.match_patterns(x, y, features)
        features[LAST] = distance(board, step, board.last)
        features[PREVIOUS] = distance(board, step, (<GoState>state).previous)
        cdef bint by_last = 0 < features[LAST] <= 3
        features[NEAR_SHAPE] *= by_last
        features[PLACE] = 1 + 2 * (LINES * min(line_x, line_y) + max(line_x, line_y))
        features[PLACE] += self.is_alone(x, y)
        features[HINT] = 3 if <size_t>step == self.vital else in_contact << by_last
        self.describe_tactics(board, step, state.player, features)

    cdef bint is_alone(self, int x, int y) noexcept nogil:
        cdef uint8_t* corner = self.canvas + spot(x - 2, y - 2)
        cdef int row, column
        for row in range(5):
            for column in range(5):
                if 0 < corner[row * CANVAS + column] < 3:
                    return False
        return True

    cdef void describe_tactics(
        self, Board* board, size_t point, int player, int32_t* features
    ) noexcept nogil:
        """Where several chains qualify for a group, the one with the highest feature counts."""
        cdef uint16_t after[MANY]
        cdef int breath = 0, stones = 1, weakest = PASS, direction, i, count, size, facts, gain
        cdef size_t near, head
        cdef bint many = False
        for direction in range(4):
            near = side(point, direction, board.stride)
            head = board.chain[near]
            count, facts = self.counts[head], self.facts[head]
            size = size_class(board.chain_size[head])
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
        if weakest != PASS:
            count, facts = self.counts[weakest], self.facts[weakest]
            i = 0 if count == 3 else 1 + (facts >= CAUGHT)
            gain = (breath >= count) + (breath > count)
            size = board.chain_size[weakest] > 1
            features[DEFENCE] = 1 + 12 * i + 4 * gain + 2 * size + (facts & BY_LAST)
