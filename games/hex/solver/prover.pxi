"""Proofs in Hex, from the virtual connections between each player's edges."""

from libc.string cimport memset

from games.base.state cimport State, Step
from games.hex.state cimport HexState
from games.knowledge cimport LOSES, WINS, Prover


cdef class ConnectionProver(Prover):
    cdef Connections connections

    def __init__(self):
        self.connections = Connections()

    cdef int prove(self, State state, Step* steps, int count, uint8_t* verdicts) noexcept nogil:
        cdef Board* board = &(<HexState>state).board
        if (<HexState>state).is_open_to_swap():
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
