"""Keeps the all-moves-as-first statistics along a simulation's path."""

from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int32_t, uint32_t

from engine.methods.selection.base cimport Selection
from engine.tree.nodes cimport LANES, edges_of, lock, padded, unlock
from games.base.cpu cimport use_wide, wide
from games.base.state cimport NO_STEP, PLAYER_BITS, Buffer, State, Step, player_of, step_of

cdef bint WIDE = use_wide()


cdef inline void credit(
    Edges* edges, uint32_t* takers, uint32_t* found, uint32_t mover, float reward, float weight
) noexcept nogil:
    """Running means, because a float32 sum would drift from its count past 2^24."""
    cdef float* means = amaf_means(edges)
    cdef float* counts = amaf_counts(edges)
    cdef Step* steps = edges.steps
    cdef float added
    cdef ptrdiff_t i, lane, width = edges.width
    for i in range(width // LANES):
        for lane in range(LANES):
            found[i * LANES + lane] = takers[steps[i * LANES + lane]]
    for i in range(width):
        added = weight if found[i] == mover else <float>0
        means[i] += (reward - means[i]) * (added / (counts[i] + weight))
        counts[i] += added


cdef wide credit_wide(
    Edges* edges, uint32_t* takers, uint32_t* found, uint32_t mover, float reward, float weight
) noexcept nogil:
    credit(edges, takers, found, mover, reward, weight)


cdef class WithAmaf(Selection):
    """Any selection, with AMAF statistics kept beside it in the first two extra arrays."""

    cdef Selection inner
    cdef Buffer takers_buffer, found_buffer
    cdef uint32_t* takers       # by step: `stamp` + whoever took it first
    cdef uint32_t* found        # the same by edge, for one node
    cdef uint32_t stamp         # new for each simulation, so that `takers` is never cleared

    def __init__(self, State start, Selection inner):
        self.inner, self.columns = inner, 2 + inner.columns
        self.takers_buffer = Buffer(start.step_space, sizeof(uint32_t))
        self.found_buffer = Buffer(padded(start.max_choices), sizeof(uint32_t))
        self.takers = <uint32_t*>self.takers_buffer.data
        self.found = <uint32_t*>self.found_buffer.data

    cdef int choose(self, Simulation sim, Node* node) noexcept nogil:
        return self.inner.choose(sim, node)

    cdef void learn(self, Simulation sim) noexcept nogil:
        """Walk the line backwards, so that the earliest taker of a step is the one noted."""
        cdef uint32_t stamp = self.stamp + (1 << PLAYER_BITS), mover
        cdef uint32_t* takers = self.takers
        cdef int32_t* entries = sim.line.entries
        cdef int i, deepest = min(sim.depth, sim.line.count - 1)
        cdef Node* node
        cdef Edges edges
        cdef float reward
        self.inner.learn(sim)
        self.stamp = stamp
        for i in range(sim.line.count - 1, deepest, -1):
            takers[step_of(entries[i])] = stamp + player_of(entries[i])
        for i in range(deepest, -1, -1):
            if sim.start.pass_step != NO_STEP:
                # Every game ends in passes, which says nothing about passing now.
                takers[sim.start.pass_step] = 0
            mover = takers[step_of(entries[i])] = stamp + player_of(entries[i])
            node = sim.nodes[i]
            if not load32(&node.edges):
                continue
            edges, reward = edges_of(sim.tree, node), sim.rewards[node.mover]
            lock(sim.tree, node)
            if WIDE:
                credit_wide(&edges, takers, self.found, mover, reward, sim.weight)
            else:
                credit(&edges, takers, self.found, mover, reward, sim.weight)
            unlock(sim.tree, node)
