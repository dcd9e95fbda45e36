"""The power mean of Power-UCT (Dam, Klink, D'Eramo, Peters and Pajarinen):

    V = (Σ n·Q^p / Σ n)^(1/p), with Q measured from the least reward

It lies between the mean of a node's moves, at p = 1, and the best of them. After a roll it is the
mean. The unshaped totals stay plain sums, so a node's, less its children's, is what it has of its
own: the simulations that ended there, and what its step earned.
"""

from libc.math cimport INFINITY, pow

from engine.simulation cimport edge_into, factor_for, side_at
from engine.tree.nodes cimport Node, Ref, edges_of, lock, node_at, publish, unlock
from games.base.state cimport CHANCE, Buffer
from games.support.sync cimport begin_stale_reads, end_stale_reads, load8

cdef struct Estimate:
    double visits, mean


cdef class Power(Backup):
    cdef double p
    cdef Buffer estimates

    def __init__(self, State start, double p):
        super().__init__(start)
        self.p = p
        self.estimates = Buffer(start.max_choices, sizeof(Estimate))

    cdef void revalue(self, Simulation sim) noexcept nogil:
        cdef Node* node
        cdef Node* edge
        cdef double factor, gain, value
        cdef int depth
        for depth in range(sim.depth - 1, 0, -1):
            node = sim.nodes[depth]
            factor = factor_for(sim, depth, side_at(sim, depth - 1), side_at(sim, depth))
            if factor == 0 or load8(&node.can_draw):
                continue
            lock(sim.tree, node)
            begin_stale_reads()
            gain = gain_of_roll(sim, node) if node.mover == CHANCE else self.gain(sim, depth)
            end_stale_reads()
            node.total = node.unshaped + factor * gain
            value = node.total / node.visits
            unlock(sim.tree, node)
            edge = edge_into(sim, depth)    # the node itself, but for a graph's position
            lock(sim.tree, edge)
            edge.total = edge.visits * value
            publish(sim.tree, sim.nodes[depth - 1], sim.edges[depth - 1], edge, sim.weight)
            unlock(sim.tree, edge)

    cdef double gain(self, Simulation sim, int depth) noexcept nogil:
        """Σ n·V, less the children's unshaped totals."""
        cdef Node* node = sim.nodes[depth]
        cdef Node* child
        cdef Estimate* estimates = <Estimate*>self.estimates.data
        cdef double low = -1, high = -INFINITY, visits = 0, unshaped = 0, powers = 0, mean
        cdef int count = 0, i
        cdef Ref ref
        if sim.scored:
            low = (sim.ranges[node.mover].low - sim.marks[depth].earned) / sim.marks[depth].weight
        for ref in edges_of(sim.tree, node).children[:node.count]:
            child = node_at(sim.tree, ref)
            if ref and child.visits:
                mean = child.total / child.visits
                estimates[count] = Estimate(child.visits, mean)
                count, visits = count + 1, visits + child.visits
                unshaped += child.unshaped
                low, high = min(low, mean), max(high, mean)
        for i in range(count):
            mean = estimates[i].mean
            if mean > low:
                mean = 1 if mean == high else pow((mean - low) / (high - low), self.p)
                powers += estimates[i].visits * mean
        return visits * (low + (high - low) * pow(powers / visits, 1 / self.p)) - unshaped


cdef double gain_of_roll(Simulation sim, Node* node) noexcept nogil:
    cdef double gain = 0
    cdef Ref ref
    for ref in edges_of(sim.tree, node).children[:node.tried]:
        gain += node_at(sim.tree, ref).total - node_at(sim.tree, ref).unshaped
    return gain
