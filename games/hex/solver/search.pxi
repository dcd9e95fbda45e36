"""Depth-first proof-number search for Hex (Arneson, Hayward and Henderson).

Every proof has a *carrier*: the winner still wins if all the other empty cells go to the loser. So
a refuted move takes with it each move outside the refutation's carrier, and a position is lost when
its mustplay has only inferior cells left. The prior guides the search, and has no part in a proof.
"""

from libc.math cimport INFINITY

from games.base.state cimport NO_WINNER, State, Step
from games.hex.board cimport place
from games.hex.fill_in cimport fill_in, find_dead_rings
from games.hex.solver.graph cimport (
    BITS, Bits, Graph, add_stone, bit, inferior_cells, simplify, take,
)
from games.hex.solver.mustplay cimport HSearch, find_mustplay
from games.hex.solver.numbering cimport NO_BIT, Numbering, number_cells, read_board, serves
from games.hex.solver.proof_numbers cimport (
    Numbers, choose_move, fill_window, is_within, keep_moves, numbers_of,
)
from games.hex.solver.table cimport (
    DOUBT_SCALE, ENTRIES, LOST, OPEN, WON, Entry, Table, name_entry, recall, remember,
)
from games.hex.state cimport HexState
from games.knowledge cimport LOSES, OUT_OF_REACH, UNKNOWN, WINS, Prior, Solver
from games.support.cpu cimport bit_tricks, use_wide
from games.support.pages cimport Pages

# The work of making a move, of ordering a position's moves, and of one step of the H-search.
cdef double MOVE_WORK = 3, ORDER_WORK = 8, STEP_WORK = 0.015
# The work to wait for with so many live cells, and how many more of them double it.
cdef double WAIT = 1000, WAIT_CELLS = 36, DOUBLING_CELLS = 2.5

cdef unsigned char DEAD[1 << 12]
find_dead_rings(DEAD)
bit_tricks()[0] = use_wide()


cdef class HexSolver(Solver):
    cdef Prior prior
    cdef HexState scratch               # for the prior to look at
    cdef Pages entries, connections
    cdef Table table
    cdef Numbering numbering
    cdef Graph root
    cdef int mover
    cdef Bits wins, losses              # among the root's moves
    cdef double work_left

    def __init__(self, Prior prior):
        self.prior = prior

    cpdef double begin(self, State state):
        """A board with too many empty cells may fit once its dead and captured ones are filled."""
        cdef HexState position = <HexState?>state
        cdef Board filled = position.board
        cdef Board* board = &position.board if position.board.empty_count <= BITS else &filled
        self.root.empty = 0
        fill_in(&filled, DEAD)
        # The search knows nothing of the swap, which could follow a first stone.
        if position.swap_rule and position.board.empty_count == position.max_playout:
            return INFINITY
        if board.empty_count > BITS or board.winner != NO_WINNER:
            return INFINITY
        if self.entries is None:
            self.connections = Pages(1, sizeof(HSearch))
            self.entries = Pages(ENTRIES, sizeof(Entry))
            self.table.entries = <Entry*>self.entries.data
        if not serves(&self.numbering, board):
            self.scratch = position.copy()
            number_cells(&self.numbering, board)
            self.table.era += 1
        read_board(&self.numbering, board, &self.root)
        self.mover, self.table.reachable = position.player, self.root.empty
        self.wins, self.losses = 0, self.root.empty if self.is_known_lost() else 0
        cdef Bits cells = self.root.empty
        while cells:
            self.try_at_root(take(&cells), 0)
        return WAIT * 2 ** ((filled.empty_count - WAIT_CELLS) / DOUBLING_CELLS)

    cdef bint is_known_lost(self) noexcept nogil:
        cdef Graph graph = self.root
        cdef Entry entry
        simplify(&graph)
        if graph.winner != NO_WINNER:
            return graph.winner != self.mover
        name_entry(&self.table, &entry, &graph, self.mover)
        return recall(&self.table, &entry) and entry.result == LOST

    cdef int verdict(self, Step step) noexcept nogil:
        cdef int cell = self.numbering.bit_of[step]
        if cell == NO_BIT or not self.root.empty & bit(cell):
            return OUT_OF_REACH
        return WINS if self.wins & bit(cell) else LOSES if self.losses & bit(cell) else UNKNOWN

    cdef double work_on(self, Step step, double work) noexcept nogil:
        self.try_at_root(self.numbering.bit_of[step], work)
        return work - self.work_left

    cdef void try_at_root(self, int cell, double work) noexcept nogil:
        cdef Entry child
        self.work_left = work
        self.try_move(&self.root, cell, self.mover, Numbers(INFINITY, INFINITY), &child)
        if child.result == LOST:
            self.wins |= bit(cell)
        elif child.result == WON:
            self.losses |= ~child.carrier

    cdef void try_move(
        self, Graph* before, int cell, int player, Numbers limits, Entry* entry
    ) noexcept nogil:
        """Search the position after a move, or with no work left just look it up. A carrier comes
        back as of the position before, with the stones that the winner has gained since."""
        cdef Graph graph = before[0]
        cdef double work = self.work_left
        add_stone(&graph, cell, player)
        simplify(&graph)
        self.work_left -= MOVE_WORK
        name_entry(&self.table, entry, &graph, player ^ 1)
        entry.result, entry.carrier, entry.work = OPEN, 0, 0
        cdef bint known = recall(&self.table, entry)
        if graph.winner != NO_WINNER:
            entry.result = LOST if graph.winner == player else WON
        elif entry.result == OPEN and work > 0:
            if not known:
                self.expand(&graph, cell, entry)
            if known or self.work_left > 0:
                self.search(&graph, limits, entry)
            entry.work += work - self.work_left
            remember(&self.table, entry)
        if entry.result != OPEN:
            entry.carrier |= graph.stones[player ^ (entry.result == WON)] & before.empty

    cdef void search(self, Graph* graph, Numbers limits, Entry* entry) noexcept nogil:
        """However little work is left, this goes on to the end of one path."""
        cdef Entry child
        cdef Numbers numbers = numbers_of(entry), inner
        cdef int best
        while entry.result == OPEN and is_within(numbers, limits):
            inner, self.work_left = limits, max(self.work_left, 1)
            best = choose_move(entry, numbers, &inner)
            self.try_move(graph, entry.moves[best], entry.mover, inner, &child)
            if child.result == LOST:
                entry.result, entry.carrier = WON, child.carrier
            elif child.result == WON:
                rule_out(graph, entry, child.carrier)
            else:
                inner = numbers_of(&child)
                entry.to_win[best], entry.to_lose[best] = inner.to_lose, inner.to_win
            if self.work_left <= 0:
                return
            numbers = numbers_of(entry)

    cdef void expand(self, Graph* graph, int last, Entry* entry) noexcept nogil:
        """The mover's own connections are not sought: the last move was made inside all of them."""
        cdef HSearch* connections = <HSearch*>self.connections.data
        cdef int mover = entry.mover
        cdef Bits winning = graph.groups[mover][0] & graph.groups[mover][1] & graph.empty
        entry.count = 0
        if winning:
            entry.result, entry.carrier = WON, bit(take(&winning))
            return
        entry.mustplay = find_mustplay(connections, graph, mover ^ 1, &entry.carrier)
        self.work_left -= STEP_WORK * connections.steps
        cdef Bits moves = entry.mustplay & ~inferior_cells(graph, mover)
        if moves:
            self.set_up(graph, last, mover)
            self.order(entry, moves)
            self.work_left -= ORDER_WORK
        else:
            concede(graph, entry)

    cdef void set_up(self, Graph* graph, int last, int mover) noexcept nogil:
        """Put the position on the scratch board, with Black's stones on the dead cells."""
        cdef Board* board = &self.scratch.board
        cdef Bits cells = self.numbering.graph.empty & ~graph.empty
        cdef int cell
        board[0] = self.numbering.board
        while cells:
            cell = take(&cells)
            place(board, self.numbering.cell_of[cell], graph.stones[1] >> cell & 1)
        self.scratch.player, board.last = mover, self.numbering.cell_of[last]

    cdef void order(self, Entry* entry, Bits moves) noexcept nogil:
        cdef Step steps[BITS]
        cdef float ratings[BITS]
        cdef float best = -INFINITY
        cdef int doubt, i, j
        while moves:
            steps[entry.count] = self.numbering.cell_of[take(&moves)]
            entry.count += 1
        self.prior.rate(self.scratch, steps, entry.count, ratings)
        for i in range(entry.count):
            best = max(best, ratings[i])
        for i in range(entry.count):
            doubt, j = min(<int>((best - ratings[i]) * <int>DOUBT_SCALE), 255), i
            while j and entry.doubts[j - 1] > doubt:
                entry.moves[j], entry.doubts[j] = entry.moves[j - 1], entry.doubts[j - 1]
                j -= 1
            entry.moves[j], entry.doubts[j] = self.numbering.bit_of[steps[i]], doubt
        fill_window(entry, 0)


cdef void rule_out(Graph* graph, Entry* entry, Bits carrier) noexcept nogil:
    """Drop the moves that leave a refutation's carrier alone."""
    entry.mustplay &= carrier
    entry.carrier |= carrier
    keep_moves(entry, carrier)
    if entry.count == 0:
        concede(graph, entry)


cdef void concede(Graph* graph, Entry* entry) noexcept nogil:
    """Only inferior cells are left. A vulnerable one stays so if its killer is in the carrier."""
    cdef Bits cells = entry.mustplay, killers
    entry.result = LOST
    entry.carrier |= cells
    while cells:
        killers = graph.killers[entry.mover ^ 1][take(&cells)]
        if killers and not killers & entry.carrier:
            entry.carrier |= bit(take(&killers))
