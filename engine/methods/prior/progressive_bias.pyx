"""Progressive bias and widening (Chaslot and others; Coulom), for a prior P.

A move's score gains bias·sqrt(P / n). While P·sqrt(N + 1) < widen, it also loses up to RESERVE, so
that the unlikely moves join in as the node's visits N grow.

Where AMAF is kept, each move's also starts with `visits` simulations whose mean is the node's own,
plus slope·ln(P / mean P). So the first simulations go to the likeliest moves.
"""

from libc.math cimport expf, logf, sqrtf

from engine.methods.selection.amaf cimport amaf_counts, amaf_means
from engine.methods.selection.base cimport Selection, first_best
from engine.simulation.simulation cimport Simulation
from engine.tree.nodes cimport EXCLUDED, Edges, Node, edges_of, lock, padded, unlock
from games.base.cpu cimport use_wide, wide
from games.base.state cimport Buffer, State
from games.knowledge.prior cimport Prior

cdef bint WIDE = use_wide()
# No move is ruled out, and a prior of 0 can mean that the node has none yet.
cdef float LEAST_PRIOR = 1e-6
cdef float RESERVE = 0.4

cdef struct Pull:
    float bias
    float opening               # the inverse of the least prior that is not held back


cdef inline void add_bias(
    Edges* edges, float* priors, Pull pull, float* scores, int* edge
) noexcept nogil:
    cdef float* spreads = edges.spreads
    cdef int i, width = edges.width
    for i in range(width):
        scores[i] += pull.bias * sqrtf(priors[i]) * min(spreads[i], <float>1)
        scores[i] -= RESERVE * max(1 - priors[i] * pull.opening, <float>0)
    edge[0] = first_best(scores, width)


cdef wide add_bias_wide(
    Edges* edges, float* priors, Pull pull, float* scores, int* edge
) noexcept nogil:
    add_bias(edges, priors, pull, scores, edge)


cpdef int prior_column(bint with_amaf):
    return 2 * with_amaf


cdef class ProgressiveBias(Selection):
    """Any selection, with the priors in an array that follows AMAF's."""

    cdef Selection inner
    cdef Prior prior
    cdef Buffer fresh
    cdef float bias, visits, slope, widen
    cdef int column

    def __init__(
        self, State start, Prior prior, float bias, float visits, float slope, float widen
    ):
        self.prior, self.bias, self.visits, self.slope = prior, bias, visits, slope
        self.widen = max(widen, LEAST_PRIOR / 2)
        self.fresh = Buffer(padded(start.max_choices), sizeof(float))

    def around(self, Selection inner, bint with_amaf):
        self.inner, self.columns, self.column = inner, 1 + inner.columns, prior_column(with_amaf)
        return self

    cdef int choose(self, Simulation sim, Node* node) noexcept nogil:
        cdef Edges edges = edges_of(sim.tree, node)
        cdef float* priors = edges.extra + self.column * edges.width
        cdef int edge = -1, i
        if priors[0] == 0:
            self.prepare(sim, node, &edges, priors)
        if not self.inner.needs_amaf and node.tried < node.count:
            # Such a selection tries every move once; here, the likeliest first.
            for i in range(node.count):
                if not edges.children[i] and edges.means[i] != <float>EXCLUDED:
                    edge = i if edge < 0 or priors[i] > priors[edge] else edge
            if edge >= 0:
                return edge
        self.inner.choose(sim, node)
        cdef Pull pull = Pull(self.bias, sqrtf(<float>node.visits + 1) / self.widen)
        if WIDE:
            add_bias_wide(&edges, priors, pull, self.inner.scores, &edge)
        else:
            add_bias(&edges, priors, pull, self.inner.scores, &edge)
        return edge

    cdef void prepare(self, Simulation sim, Node* node, Edges* edges, float* priors) noexcept nogil:
        cdef float* logs = <float*>self.fresh.data
        cdef int count = node.count, i
        cdef float even = logf(count), value = 0, hope
        self.prior.log_priors(sim.state, edges.steps, count, logs)
        if sim.depth and node.visits:
            value = node.total / node.visits
            value = value if sim.nodes[sim.depth - 1].mover == node.mover else -value
        lock(sim.tree, node)
        for i in range(count):
            priors[i] = max(expf(logs[i]), LEAST_PRIOR)
            if self.column:
                hope = max(min(value + self.slope * (logs[i] + even), <float>1), <float>-1)
                amaf_means(edges)[i], amaf_counts(edges)[i] = hope, self.visits
        unlock(sim.tree, node)

    cdef void learn(self, Simulation sim) noexcept nogil:
        self.inner.learn(sim)
