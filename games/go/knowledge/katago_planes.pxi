"""Go as KataGo's networks see it: version 7 of their inputs, before any encore."""

from libc.math cimport fabs, floor
from libc.stdint cimport int8_t, uint16_t, uint64_t

from games.base.state cimport State
from games.go.board cimport (
    EDGE, MAX_POINTS, PASS, Board, area_of, colour_of, copy_board, extent_of, is_legal,
)
from games.go.history cimport History, rewind
from games.go.knowledge.ladders cimport is_laddered
from games.go.knowledge.pass_alive cimport map_pass_alive_area
from games.go.reading cimport find_liberties, room_beyond
from games.go.state cimport POSITIONAL, SIMPLE, SITUATIONAL, GoState
from games.knowledge.painting cimport fill, wipe

cdef enum:
    KATA_FEW = 3                # more liberties than this are not told apart
    KATA_KOMI_UNIT = 20
    KOMI_BEYOND_AREA = 20       # a larger komi is clipped

# The planes. Where there is a pair, the mover's comes first. Those left out stay 0.
cdef enum:
    KATA_ONES = 0
    KATA_STONES = 1
    KATA_LIBERTIES = 3
    BANNED = 6
    MOVES = 9
    LADDERED = 14               # now, one move ago and two moves ago
    LADDER_ATARIS = 17
    AREA = 18
    PASSES = 22
    KATA_KOMI = 27
    SUPERKO, SUPERKO_KIND, SUICIDE, TERRITORY, SEKI_TAX
    PASS_ENDS = 36
    PARITY = 40
    KATA_COUNT


cdef inline double komi_for_mover(GoState state) noexcept nogil:
    """KataGo too counts territory as area, with a point off for each stone played."""
    cdef double komi = state.komi - state.komi_shift
    cdef double most = area_of(&state.board) + KOMI_BEYOND_AREA
    if state.variant.territory:
        komi += state.board.stones[0] + state.prisoners[1]
        komi -= state.board.stones[1] + state.prisoners[0]
    return max(-most, min(most, (2 * state.player - 1) * komi + 0.0))


cdef inline double parity_wave(double komi, int area) noexcept nogil:
    """A triangle wave that rises through 0 at each komi that allows a draw on a full board."""
    cdef double phase = (komi - area + 0.5) / 2
    return 0.5 - fabs(2 * (phase - floor(phase)) - 1)


cdef inline bint breaks_superko(GoState state, size_t point) noexcept nogil:
    cdef bint situational = state.variant.ko == SITUATIONAL
    cdef uint64_t lost
    if is_legal(&state.board, point, state.player):
        return state.vacated[point] and state.has_seen(state.hash_after(point, False), situational)
    # No rules allow the suicide of a lone stone.
    lost = state.hash_taken(point, state.player, False)
    return state.variant.suicide and lost != 0 and state.has_seen(state.hash ^ lost, situational)


cdef inline int moves_shown(GoState state) noexcept nogil:
    """A network that saw a pass would expect the next one to end the game, with every stone alive.
    Where it does not, no move is shown. Nor are those before the pass that ended a game."""
    cdef History* history = &state.history
    cdef int age
    if history.count and history.moves[0].point == PASS and not state.variant.territory:
        if not state.over and (state.variant.removes_dead or not state.passes):
            return 0
    for age in range(1, history.count):
        if history.moves[age].point == PASS and history.moves[age - 1].point == PASS:
            return age
    return history.count


cdef class KataGoPlanes(GoPlanes):
    cdef Board empty

    def __init__(self, GoState state):
        super().__init__(state)
        self.count = KATA_COUNT
        self.empty = GoState(state.sides, 0).board

    cdef void write(self, State state, float* planes) noexcept nogil:
        wipe(self, planes)
        self.write_board(<GoState>state, planes)
        self.write_history(<GoState>state, planes)
        self.write_rules(<GoState>state, planes)

    cdef inline void mark(self, float* planes, int plane, size_t point) noexcept nogil:
        planes[plane * self.height * self.width + self.cells[point]] = 1

    cdef void write_board(self, GoState state, float* planes) noexcept nogil:
        cdef Board* board = &state.board
        cdef int player = state.player, free
        cdef uint16_t liberties[MAX_POINTS]
        cdef int8_t owners[MAX_POINTS]
        cdef size_t point
        fill(self, planes, KATA_ONES, 1)
        count_liberties(board, liberties)
        for point in range(<size_t>state.step_space):
            if board.colour[point] < EDGE:
                self.mark(planes, KATA_STONES + (board.colour[point] != colour_of(player)), point)
                free = liberties[board.chain[point]]
                if 0 < free <= KATA_FEW:
                    self.mark(planes, KATA_LIBERTIES + free - 1, point)
        if board.ko != PASS:
            self.mark(planes, BANNED, board.ko)
        if state.variant.ko != SIMPLE:
            for point in board.empties[:board.empty_count]:
                if breaks_superko(state, point):
                    self.mark(planes, BANNED, point)
        if not state.variant.territory:
            map_pass_alive_area(board, state.variant.suicide, owners)
            for point in range(<size_t>state.step_space):
                if owners[point]:
                    self.mark(planes, AREA + (owners[point] != 1 - 2 * player), point)

    cdef void write_history(self, GoState state, float* planes) noexcept nogil:
        cdef int shown = moves_shown(state), area = self.height * self.width, age, cell
        cdef Board earlier
        cdef float* plane
        for age in range(shown):
            if state.history.moves[age].point == PASS:
                fill(self, planes, PASSES + age, 1)
            else:
                self.mark(planes, MOVES + age, state.history.moves[age].point)
        if shown and state.history.moves[0].point == PASS:
            fill(self, planes, PASS_ENDS, 1)
        self.write_ladders(&state.board, planes, LADDERED, colour_of(state.player ^ 1))
        for age in range(1, 3):
            if age <= shown:
                copy_board(&earlier, &self.empty)
                rewind(&earlier, &state.board, &state.history, state.player, age)
                self.write_ladders(&earlier, planes, LADDERED + age, EDGE)
            else:
                plane = planes + (LADDERED + age) * area
                for cell in range(area):
                    plane[cell] = plane[cell - area]

    cdef void write_ladders(self, Board* board, float* planes, int plane, int prey) noexcept nogil:
        """The ataris that work are marked too, against chains of the colour `prey`."""
        cdef size_t two[2]
        cdef size_t head, stone
        cdef int free, i
        cdef bint lost
        for head in range(extent_of(board)):
            if board.colour[head] >= EDGE or board.chain[head] != head:
                continue
            free = find_liberties(board, head, two)
            lost = free == 1 and is_laddered(board, head, PASS)
            for i in range(2 * (free == 2)):
                if room_beyond(board, two[1 - i], two[i]) < 3 and is_laddered(board, head, two[i]):
                    lost = True
                    if board.colour[head] != prey:
                        break
                    self.mark(planes, LADDER_ATARIS, two[i])
            stone = head
            for _ in range(board.chain_size[head] * lost):
                self.mark(planes, plane, stone)
                stone = board.next[stone]

    cdef void write_rules(self, GoState state, float* planes) noexcept nogil:
        cdef double komi = komi_for_mover(state)
        fill(self, planes, KATA_KOMI, komi / KATA_KOMI_UNIT)
        if state.variant.ko != SIMPLE:
            fill(self, planes, SUPERKO, 1)
            fill(self, planes, SUPERKO_KIND, 0.5 if state.variant.ko == POSITIONAL else -0.5)
        fill(self, planes, SUICIDE, state.variant.suicide)
        if state.variant.territory:
            fill(self, planes, TERRITORY, 1)
            fill(self, planes, SEKI_TAX, 1)
        else:
            fill(self, planes, PARITY, parity_wave(komi, self.height * self.width))
