"""UCB1-Tuned (Auer, Cesa-Bianchi and Fischer), on rewards rescaled from -1..1 to 0..1:

    Q + sqrt(ln N / n · min(1/4, variance + sqrt(2·ln N / n)))
"""

from libc.math cimport sqrtf

from engine.tree.nodes cimport edges_of, half_of, lock, unlock
from games.support.cpu cimport wide


cdef inline void choose_tuned(
    Edges* edges, float* variances, float log_n, float* scores, int* edge
) noexcept nogil:
    cdef float* means = edges.means
    cdef float* spreads = edges.spreads
    cdef float root = sqrtf(2 * log_n), bound
    cdef int i, width = edges.width
    for i in range(width):
        bound = min(variances[i] * <float>0.25 + root * spreads[i], <float>0.25)
        scores[i] = (means[i] + <float>1) * <float>0.5 + spreads[i] * sqrtf(log_n * bound)
    edge[0] = first_best(scores, width)


cdef wide choose_tuned_wide(
    Edges* edges, float* variances, float log_n, float* scores, int* edge
) noexcept nogil:
    choose_tuned(edges, variances, log_n, scores, edge)


cdef class Ucb1Tuned(Selection):
    def __init__(self, State start):
        super().__init__(start)
        self.columns = 1

    cdef int choose(self, Simulation sim, Node* node) noexcept nogil:
        cdef Edges edges = edges_of(sim.tree, node)
        cdef int edge = next_untried(node, &edges)
        if edge >= 0:
            return edge
        cdef float* variances = last_column(sim.tree, &edges)
        cdef float log_n = logf(<float>max(node.visits, 1.0))
        if WIDE:
            choose_tuned_wide(&edges, variances, log_n, self.scores, &edge)
        else:
            choose_tuned(&edges, variances, log_n, self.scores, &edge)
        return edge

    cdef void learn(self, Simulation sim) noexcept nogil:
        note_variances(sim)


cdef void note_variances(Simulation sim) noexcept nogil:
    """Of the rewards of the path's edges, in the last array."""
    cdef Node* child
    cdef Edges edges
    cdef double mean, variance, unit
    cdef int depth
    for depth in range(sim.depth):
        if sim.nodes[depth].mover == CHANCE:
            continue
        edges, child = edges_of(sim.tree, sim.nodes[depth]), sim.nodes[depth + 1]
        lock(sim.tree, child)
        mean = child.total / child.visits
        variance = max(child.squares / child.visits - mean * mean, 0.0)
        unlock(sim.tree, child)
        if sim.scored and variance:
            unit = half_of(sim.ranges[sim.nodes[depth].mover]) / sim.marks[depth].weight
            variance = min(variance / (unit * unit), 1.0)
        # In a graph, two paths through one edge may hold different children.
        lock(sim.tree, sim.nodes[depth])
        last_column(sim.tree, &edges)[sim.edges[depth]] = variance
        unlock(sim.tree, sim.nodes[depth])
