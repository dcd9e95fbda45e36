# All-moves-as-first statistics: for each edge, the simulations through its node in which the
# node's mover was the first to take that step, there or at any later time.

from engine.simulation.simulation cimport Simulation
from engine.tree.nodes cimport Edges, Node
from engine.tree.sync cimport load32


cdef inline float* amaf_means(Edges* edges) noexcept nogil:
    return edges.extra


cdef inline float* amaf_counts(Edges* edges) noexcept nogil:
    return edges.extra + edges.width


cdef inline Node* well_visited(Simulation sim, int player, double visits) noexcept nogil:
    """The deepest node of the path where `player` moves and that has so many visits, or NULL."""
    cdef Node* node
    cdef int depth
    for depth in range(sim.depth, -1, -1):
        node = sim.nodes[depth]
        if load32(&node.edges) and node.mover == player and node.visits >= visits:
            return node
    return NULL
