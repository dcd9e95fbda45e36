from engine.methods.selection.base cimport Selection
from engine.simulation.simulation cimport Simulation
from engine.tree.nodes cimport UNVISITED, Edges, Node
from games.base.state cimport Buffer, State, Step
from games.knowledge.prior cimport Prior


cdef class Guided(Selection):
    cdef readonly Prior prior           # None for even priors
    cdef readonly int column            # of the priors
    cdef Buffer logs

    cdef void log_priors(self, State state, Step* steps, int count, float* logs) noexcept nogil
    cdef void set_priors(self, Edges* edges, int count, float* logs, float value) noexcept nogil
    cdef void find_priors(self, Simulation sim, Node* node, Edges* edges) noexcept nogil
    cdef bint awaits_results(self) noexcept nogil


cdef inline float* priors_in(Guided guide, Edges* edges) noexcept nogil:
    return edges.extra + guide.column * edges.width


cdef inline float* first_value(Guided guide, Edges* edges) noexcept nogil:
    """What a node was worth to its mover before it had children, for those who keep that."""
    return priors_in(guide, edges) + edges.width


cdef inline float mean_for(Simulation sim, Node* node, int mover) noexcept nogil:
    """The mean reward so far of the node that a simulation has reached; 0 at the root."""
    if not (sim.depth and node.visits):
        return 0
    cdef float mean = node.total / node.visits
    return mean if sim.nodes[sim.depth - 1].mover == mover else -mean


cdef inline float visits_of(float spread) noexcept nogil:
    """With the virtual losses; 0 for padding."""
    cdef float visits = <float>1 / (spread * spread)
    return <float>0 if (spread == <float>UNVISITED) | (spread == 0) else visits
