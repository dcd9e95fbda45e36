from libc.math cimport logf
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from engine.simulation.simulation cimport Simulation
from engine.tree.nodes cimport BASE_COLUMNS, EXCLUDED, LANES, Edges, Node, Tree
from games.base.state cimport Buffer


cdef class Selection:
    cdef readonly int columns           # float arrays of its own in every block of edges
    cdef readonly bint needs_amaf
    cdef Buffer buffer
    cdef float* scores

    cdef int choose(self, Simulation sim, Node* node) noexcept nogil
    cdef void learn(self, Simulation sim) noexcept nogil


cdef inline float* last_column(Tree tree, Edges* edges) noexcept nogil:
    """For a selection with one array of its own, since AMAF's and the priors come first."""
    return edges.extra + (tree.columns - BASE_COLUMNS - 1) * edges.width


cdef inline float log_visits(Node* node) noexcept nogil:
    return logf(<float>max(node.visits, 1.0))


cdef inline int next_untried(Node* node, Edges* edges) noexcept nogil:
    """An edge that has no child and is not known to lose, or -1. As a rule it is the next one."""
    cdef int edge = node.tried
    for _ in range(node.count if edge < node.count else 0):
        if edges.children[edge] == 0 and edges.means[edge] != <float>EXCLUDED:
            return edge
        edge = edge + 1 if edge + 1 < node.count else 0
    return -1


cdef inline int32_t rank_of(float score) noexcept nogil:
    """An integer that orders as the float does; compilers vectorise a maximum of those."""
    cdef int32_t bits
    memcpy(&bits, &score, sizeof(bits))
    return bits ^ ((bits >> 31) & 0x7FFFFFFF)


cdef inline int first_best(float* scores, int width) noexcept nogil:
    """The first highest score. Edges are shuffled when they are made, so ties fall at random."""
    cdef int32_t best = rank_of(scores[0]), first = width, i
    width &= -LANES
    for i in range(width):
        best = max(best, rank_of(scores[i]))
    for i in range(width):
        first = min(first, i if rank_of(scores[i]) == best else width)
    return first
