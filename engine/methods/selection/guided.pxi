"""The base of the selections that keep a prior for each edge, in the array after AMAF's."""

from libc.math cimport expf

from engine.tree.nodes cimport lock, unlock

# No move is ruled out, and a prior of 0 can mean that the node has none yet.
cdef float LEAST = 1e-6


cdef class Guided(Selection):
    def __init__(self, State start):
        super().__init__(start)
        self.logs = Buffer(padded(start.max_choices), sizeof(float))

    def use(self, Prior prior, bint with_amaf):
        self.prior, self.column = prior, 2 * with_amaf

    @property
    def guide(self):
        return self

    cdef void log_priors(self, State state, Step* steps, int count, float* logs) noexcept nogil:
        """Those that stand where no evaluator gives any."""
        cdef int i
        if self.prior is not None:
            self.prior.log_priors(state, steps, count, logs)
        else:
            for i in range(count):
                logs[i] = -logf(count)

    cdef void set_priors(self, Edges* edges, int count, float* logs, float value) noexcept nogil:
        """`value` is the node's, for its mover."""
        cdef int i
        for i in range(count):
            priors_in(self, edges)[i] = max(expf(logs[i]), LEAST)

    cdef void find_priors(self, Simulation sim, Node* node, Edges* edges) noexcept nogil:
        """For a node that has none yet."""
        cdef float* logs = <float*>self.logs.data
        self.log_priors(sim.state, edges.steps, node.count, logs)
        lock(sim.tree, node)
        self.set_priors(edges, node.count, logs, mean_for(sim, node, node.mover))
        unlock(sim.tree, node)

    cdef bint awaits_results(self) noexcept nogil:
        """Whether the root's next choice should wait for the simulations that are under way."""
        return False
