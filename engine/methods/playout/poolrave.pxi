"""PoolRAVE (Rimmel, Teytaud and Teytaud): playouts favour the tree's best moves by AMAF."""

from engine.methods.selection cimport amaf_counts, amaf_means, well_visited
from engine.tree.nodes cimport Edges, Node, edges_of
from games.base.state cimport MAX_PLAYERS, NO_STEP, Buffer, State
from games.support.rng cimport below, chance
from games.support.sync cimport begin_stale_reads, end_stale_reads

cdef struct Entry:
    float value
    Step step


cdef class PoolRave(Heuristic):
    cdef int size
    cdef double p, visits
    cdef Buffer buffer
    cdef Entry* pools                   # `size` entries for each player, best first
    cdef int counts[MAX_PLAYERS]

    def __init__(self, State start, int size, double p, double visits):
        self.needs_amaf = True
        self.size, self.p, self.visits = size, p, visits
        self.buffer = Buffer(start.players * size, sizeof(Entry))
        self.pools = <Entry*>self.buffer.data

    cdef void begin(self, Simulation sim) noexcept nogil:
        cdef Node* node
        cdef int player
        begin_stale_reads()
        for player in range(sim.start.players):
            node = well_visited(sim, player, self.visits)
            self.counts[player] = 0 if node == NULL else self.fill_pool(sim, node, player)
        end_stale_reads()

    cdef int fill_pool(self, Simulation sim, Node* node, int player) noexcept nogil:
        cdef Entry* pool = self.pools + player * self.size
        cdef Edges edges = edges_of(sim.tree, node)
        cdef int count = 0, i, place
        cdef float value
        for i in range(node.count):
            value = amaf_means(&edges)[i]
            if amaf_counts(&edges)[i] == 0:
                continue
            if count == self.size and value <= pool[count - 1].value:
                continue
            count = min(count + 1, self.size)
            place = count - 1
            while place and pool[place - 1].value < value:
                pool[place] = pool[place - 1]
                place -= 1
            pool[place] = Entry(value, edges.steps[i])
        return count

    cdef Step suggest(self, Simulation sim) noexcept nogil:
        cdef int player = sim.state.player
        if self.counts[player] == 0 or not chance(&sim.rng, self.p):
            return NO_STEP
        cdef Step step = self.pools[player * self.size + below(&sim.rng, self.counts[player])].step
        return step if sim.state.allows(step) else NO_STEP
