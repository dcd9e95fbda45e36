"""Reads whether stones can be captured, by a proof-number search in a small part of the board.

The prey may always pass, which is how a seki lives. There are no ko threats from elsewhere, and a
position that repeats is an escape. The search is depth-first, and sums numbers weakly (the largest,
plus one for each other), since most lines are the same moves in another order.
"""

from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t

from games.base.state cimport Buffer
from games.go.board cimport (
    EMPTY, MAX_POINTS, PASS, Board, colour_of, copy_board, count_sides, in_atari, is_eye, is_legal,
    place, side, skip,
)
from games.go.scoring.benson cimport Points, are_pass_alive
from games.go.scoring.walls cimport fortify
from games.go.state cimport GoState
from games.go.tactics cimport MAX_NAKADE, is_self_atari
from games.support.rng cimport scramble

cdef enum:
    MAX_DEPTH = 80
    MAX_MOVES = 64
    TABLE_SIZE = 1 << 16
    NEVER = 30000
    # The prey lives once it captures this many stones, since no shape so large is only one eye.
    DECISIVE = MAX_NAKADE + 1

# What it would take to prove that the player to move wins, or loses; 0 once that is proved.
cdef struct Numbers:
    int win, loss
    int loop                    # the earliest ply whose repetition the proof rests on, or NEVER

cdef struct Entry:
    uint64_t key
    uint16_t win, loss


cdef inline Numbers proved(bint wins, int loop) noexcept nogil:
    return Numbers(0 if wins else NEVER, NEVER if wins else 0, loop)


cdef inline uint64_t key_of(uint64_t stones, uint64_t ko, int player, bint taken) noexcept nogil:
    return stones ^ scramble((ko << 2 | taken << 1 | player) << 32)


cdef inline bint ends_atari(Board* board, size_t point, int owner) noexcept nogil:
    """Whether a point is the last liberty of one of the owner's chains."""
    cdef int direction
    cdef size_t near
    for direction in range(4):
        near = side(point, direction, board.stride)
        if board.colour[near] == colour_of(owner) and in_atari(board.liberties[board.chain[near]]):
            return True
    return False


cdef inline uint64_t stone_key(size_t point, uint32_t colour) noexcept nogil:
    return 0 if colour == EMPTY else scramble(point << 16 | colour)


cdef inline Numbers combined(
    Numbers* children, int count, int* best, int* runner_up
) noexcept nogil:
    """A position's numbers; also the child nearest to a loss, and how near the next is."""
    cdef Numbers own = Numbers(NEVER, 0, NEVER)
    cdef int unrefuted = 0, i
    runner_up[0] = NEVER
    for i in range(count):
        if children[i].loss == 0:
            return proved(True, children[i].loop)
        runner_up[0] = min(runner_up[0], max(own.win, children[i].loss))
        if children[i].loss < own.win:
            own.win, best[0] = children[i].loss, i
        own.loss, own.loop = max(own.loss, children[i].win), min(own.loop, children[i].loop)
        unrefuted += children[i].win > 0
    if unrefuted:
        own.loss, own.loop = min(own.loss + unrefuted - 1, NEVER - 1), NEVER
    return own


cdef void fill(Points* points, steps) except *:
    points.count = 0
    for step in steps:
        points.at[points.count] = step
        points.count += 1


cdef class Reader:
    """Plays on the points of a `zone`, amid `walls` that cannot be captured.

    `outside` maps each outside liberty to a stone of the chain that it belongs to. Only that
    chain's enemy plays there, on one as well as on another, and that stone is a wall too. The
    outside liberties of a wall are the attacker's.
    """

    cdef GoState state
    cdef Buffer board_memory, table_memory
    cdef Board* boards                  # by ply
    cdef Entry* table
    cdef Points zone, walls
    cdef Points stakes[2]               # the stones that each player must not lose
    cdef uint8_t inside[MAX_POINTS]
    cdef uint16_t outside[MAX_POINTS]
    cdef uint8_t filler[MAX_POINTS]     # who may play on an outside liberty
    cdef uint64_t path[MAX_DEPTH + 1]
    cdef uint64_t salt                  # keeps one question's entries from the next
    cdef int attacker, limit
    cdef readonly int nodes             # in all questions so far

    def __init__(self, GoState state, zone, dict outside):
        self.state = state
        self.board_memory = Buffer(MAX_DEPTH + 1, sizeof(Board))
        self.table_memory = Buffer(TABLE_SIZE, sizeof(Entry))
        self.boards, self.table = <Board*>self.board_memory.data, <Entry*>self.table_memory.data
        fill(&self.zone, zone)
        for point in zone:
            self.outside[point] = outside.get(point, PASS)

    def captures(self, int target, int first, walls, kept, int nodes):
        """Whether a stone is captured if the player `first` starts; None if `nodes` do not tell.

        The capture fails if it costs one of the attacker's stones `kept`, then or afterwards.
        """
        cdef int attacker = 1 - self.state.owner(target)
        cdef Numbers root
        copy_board(self.boards, &self.state.board)
        skip(self.boards)
        fill(&self.walls, walls)
        fill(&self.stakes[attacker], kept)
        fill(&self.stakes[attacker ^ 1], [target])
        heads = {self.boards.chain[wall] for wall in walls}
        for head in heads:
            fortify(self.boards, head)
        for point in self.zone.at[:self.zone.count]:
            self.inside[point] = not self.outside[point] and self.boards.chain[point] not in heads
            if holder := self.outside[point]:
                is_wall = self.boards.chain[holder] in heads
                self.filler[point] = attacker if is_wall else 1 - self.state.owner(holder)
        self.attacker, self.limit = attacker, self.nodes + nodes
        self.salt = scramble(self.salt + 1)
        with nogil:
            root = self.read(0, first, self.stones_key(self.boards), False, NEVER, NEVER)
        return None if root.win and root.loss else (root.win == 0) == (first == attacker)

    cdef uint64_t stones_key(self, Board* board) noexcept nogil:
        cdef uint64_t key = self.salt
        cdef int point
        for point in self.zone.at[:self.zone.count]:
            key ^= stone_key(point, board.colour[point])
        return key

    cdef bint has_lost(self, Board* board, int player) noexcept nogil:
        cdef int stone
        for stone in self.stakes[player].at[:self.stakes[player].count]:
            if board.colour[stone] != colour_of(player):
                return True
        return False

    cdef int winner_at(self, int ply, int player, bint taken) noexcept nogil:
        """The player who has won a position without another move, or -1."""
        cdef Board* board = &self.boards[ply]
        cdef int prey = self.attacker ^ (not taken)
        if self.has_lost(board, self.attacker):
            return self.attacker ^ 1
        if ply and self.boards[ply - 1].stones[prey ^ 1] - board.stones[prey ^ 1] >= DECISIVE:
            return prey
        if self.stakes[prey].count == 0 or ply == MAX_DEPTH:
            return prey
        if player != prey and are_pass_alive(
            board, prey, &self.stakes[prey], &self.zone, self.inside, &self.walls
        ):
            return prey
        return -1

    cdef Numbers read(
        self, int ply, int player, uint64_t stones, bint taken, int most_win, int most_loss
    ) noexcept nogil:
        """Search until either number reaches its bound.

        Once the target is `taken`, its owner hunts the stones that the attacker must keep.
        """
        cdef Board* board = &self.boards[ply]
        cdef Numbers children[MAX_MOVES]
        cdef uint16_t moves[MAX_MOVES]
        cdef Numbers own
        cdef int i, best = 0, runner_up
        self.nodes += 1
        taken = taken or self.has_lost(board, self.attacker ^ 1)
        cdef bint is_prey = (player == self.attacker) == taken
        cdef uint64_t key = key_of(stones, board.ko, player, taken)
        for i in range(ply & 1, ply, 2):
            if self.path[i] == key:
                return proved(is_prey, i)
        self.path[ply] = key
        cdef int winner = self.winner_at(ply, player, taken)
        if winner >= 0:
            return proved(winner == player, NEVER)

        cdef int count = self.list_moves(board, player, is_prey, moves)
        for i in range(count):
            children[i] = self.recall(ply, moves[i], player, stones, taken)
        while True:
            own = combined(children, count, &best, &runner_up)
            if own.win >= most_win or own.loss >= most_loss or self.nodes >= self.limit:
                break
            children[best] = self.read(
                ply + 1,
                player ^ 1,
                self.play(ply, moves[best], player, stones),
                taken,
                min(most_loss - own.loss + children[best].win, <int>NEVER),
                min(most_win, runner_up + runner_up // 2 + 1),
            )
        # A proof that rests on the way here may not hold on another way.
        if own.loop >= ply:
            self.table[key % TABLE_SIZE] = Entry(key, own.win, own.loss)
        return own

    cdef Numbers recall(
        self, int ply, int move, int player, uint64_t stones, bint taken
    ) noexcept nogil:
        """The numbers after a move: from the table, or else lower for a likelier move."""
        cdef Board* board = &self.boards[ply]
        cdef int ko = PASS, doubt = 3
        if move != PASS and ends_atari(board, move, player ^ 1):
            stones = self.play(ply, move, player, stones)
            ko, doubt = board[1].ko, 1
            taken = taken or self.has_lost(board + 1, self.attacker ^ 1)
        elif move != PASS:
            stones ^= stone_key(move, colour_of(player))
            if is_self_atari(board, move, player):
                doubt = 5
            elif ends_atari(board, move, player) or count_sides(board, move) >= 2 * EMPTY:
                doubt = 2
        cdef uint64_t key = key_of(stones, ko, player ^ 1, taken)
        cdef Entry* entry = &self.table[key % TABLE_SIZE]
        if entry.key == key:
            return Numbers(entry.win, entry.loss, NEVER)
        return Numbers(1, doubt, NEVER)

    cdef uint64_t play(self, int ply, int move, int player, uint64_t stones) noexcept nogil:
        """Make the next ply's board, and return the key of its stones."""
        cdef Board* board = &self.boards[ply + 1]
        copy_board(board, &self.boards[ply])
        if move == PASS:
            skip(board)
            return stones
        cdef int captured = place(board, move, player)
        if self.outside[move]:
            fortify(board, move)
        return self.stones_key(board) if captured else stones ^ stone_key(move, colour_of(player))

    cdef int list_moves(
        self, Board* board, int player, bint is_prey, uint16_t* moves
    ) noexcept nogil:
        """The hunter passes only to wait out a ko."""
        cdef int count = is_prey or board.ko != PASS, point, holder, i
        cdef bint wanted
        moves[0] = PASS
        for point in self.zone.at[:self.zone.count]:
            if board.colour[point] != EMPTY or count == MAX_MOVES:
                continue
            wanted, holder = is_legal(board, point, player), self.outside[point]
            if is_prey and is_eye(board, point, player):
                wanted &= ends_atari(board, point, player)
            if holder:
                wanted = self.filler[point] == player
                for i in range(count):
                    wanted &= self.outside[moves[i]] != holder
            moves[count] = point
            count += wanted
        return count
