"""Drops a game's inferior moves, and settles the outcome of those that its prover can."""

from libc.math cimport INFINITY
from libc.stdint cimport uint8_t
from libc.string cimport memset

from engine.methods.selection cimport Selection
from engine.tree.nodes cimport (
    EXCLUDED, PROVEN, UNPROVEN, Edges, Node, Ref, Supply, Tree, edges_of, lock, node_at, unlock,
)
from engine.tree.solver cimport settle
from games.knowledge cimport LOSES, WINS, InferiorMoves, Prover
from games.support.sync cimport store8


cdef class InferiorPruner(Pruner):
    cdef InferiorMoves inferior
    cdef Prover prover
    cdef double prove_at

    def __init__(
        self, State start, InferiorMoves inferior, Prover prover, double prove, double solve
    ):
        """A solver leaves proofs with no subtree, so with one a root must always be examined."""
        self.inferior, self.prover = inferior, prover
        self.prove_at = prove or (INFINITY if solve else 0)

    cdef int keep(self, Simulation sim, Step* steps, int count) noexcept nogil:
        return self.inferior.prune(sim.state, steps, count)

    def around(self, State start, Selection selection):
        if self.prove_at:
            return WithProofs(start, selection, self.prover, self.prove_at)
        return selection


cdef class WithProofs(Selection):
    """Any selection of a game for two, with the root and each well-visited node examined once."""

    cdef Prover prover
    cdef double visits
    cdef Buffer verdicts
    cdef Supply supply
    cdef bint begun

    def __init__(self, State start, Selection inner, Prover prover, double visits):
        self.inner, self.columns, self.prover, self.visits = inner, inner.columns, prover, visits
        self.verdicts = Buffer(start.max_choices, sizeof(uint8_t))

    cdef int choose(self, Simulation sim, Node* node) noexcept nogil:
        cdef int edge = -1
        # Simulations that are still under way have passed through too.
        cdef double visits = node.visits + max(node.pending - 1, 0) * sim.weight
        if not self.begun or (sim.depth and self.visits <= visits < self.visits + sim.weight):
            edge = self.examine(sim, node)
        self.begun = True
        return edge if edge >= 0 else self.inner.choose(sim, node)

    cdef int examine(self, Simulation sim, Node* node) noexcept nogil:
        """Return a winning edge, or -1. A lost root is searched on, for the longest resistance."""
        cdef Edges edges = edges_of(sim.tree, node)
        cdef uint8_t* verdicts = <uint8_t*>self.verdicts.data
        cdef int losses = 0, i
        cdef Ref child
        memset(verdicts, 0, node.count)
        cdef int length = self.prover.prove(sim.state, edges.steps, node.count, verdicts)
        if sim.depth == 0:
            lock(sim.tree, node)
            store8(&node.proof, UNPROVEN)
            unlock(sim.tree, node)
        for i in range(node.count):
            losses += verdicts[i] == LOSES
            if verdicts[i] == WINS:
                child = sim.tree.add_child(node, i, &self.supply, sim.depth == 0)
                if child:
                    settle(sim.tree, node_at(sim.tree, child), PROVEN + node.mover, length - 1)
                return i
        if losses == node.count:
            if sim.depth:
                settle(sim.tree, node, PROVEN + (node.mover ^ 1), length)
            return -1
        for i in range(node.count):
            if verdicts[i] == LOSES:
                exclude(sim.tree, node, i, length)
        return -1


cdef void exclude(Tree tree, Node* node, int edge, int length) noexcept nogil:
    """Mark an edge as lost. Its entry is guarded by its child, or by the node until it has one."""
    cdef Edges edges = edges_of(tree, node)
    lock(tree, node)
    cdef Ref ref = edges.children[edge]
    if ref == 0:
        edges.means[edge] = EXCLUDED
    unlock(tree, node)
    cdef Node* child = node_at(tree, ref)
    if ref:
        settle(tree, child, PROVEN + (node.mover ^ 1), length)
        lock(tree, child)
        edges.means[edge] = EXCLUDED
        unlock(tree, child)
