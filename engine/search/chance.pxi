"""The step through a chance node, with progressive widening (Couëtoux and others).

Every visit draws a roll. A node with N visits keeps at most 2·(N + 1)^widening outcomes; beyond
that, one of those stands in for a new one, so that the search gets deeper where they are many.
"""

from libc.math cimport pow
from libc.stdint cimport uint64_t

from engine.tree.outcomes cimport MOST_OUTCOMES, find_outcome, keys_of, make_room


cdef Branch roll(Worker worker, Simulation sim, Node* node) noexcept nogil:
    """A roll that the tree has no place for is played, as the start of the playout."""
    cdef Branch branch = Branch(0, sim.state.draw(&sim.rng), 0)
    if sim.state.failed:
        return branch
    cdef Step drawn = branch.step
    cdef uint64_t outcome = sim.state.outcome
    cdef int possible = sim.state.outcomes()
    lock(worker.tree, node)
    branch.edge = find_outcome(worker.tree, node, outcome)
    if branch.edge < 0:
        if node.tried < min(2 * pow(node.visits / sim.weight + 1, worker.widening), MOST_OUTCOMES):
            branch.edge = add_outcome(worker, node, drawn, outcome, possible)
        else:
            branch.edge = below(&sim.rng, node.tried)
            branch.step = edges_of(worker.tree, node).steps[branch.edge]
            outcome = keys_of(edges_of(worker.tree, node))[branch.edge]
    if branch.edge >= 0:
        branch.child = edges_of(worker.tree, node).children[branch.edge]
    unlock(worker.tree, node)
    if outcome != sim.state.outcome and not sim.state.recall(branch.step, outcome):
        branch.child = 0
    if branch.child == 0:
        append(&sim.line, drawn, CHANCE)
        sim.state.play(drawn)
    return branch


cdef int add_outcome(
    Worker worker, Node* node, Step step, uint64_t outcome, int possible
) noexcept nogil:
    """Returns its edge, or -1 if the pool is full."""
    cdef Ref child = worker.tree.new_node(&worker.supply, False)
    if child == 0 or not make_room(worker.tree, node, possible):
        return -1
    cdef Edges edges = edges_of(worker.tree, node)
    cdef int edge = node.tried
    keys_of(edges)[edge], edges.steps[edge], edges.children[edge] = outcome, step, child
    node.tried += 1
    worker.nodes += 1
    return edge


cdef inline bint awaits_roll(Simulation sim) noexcept nogil:
    """Whether the descent has ended at a chance node, which no evaluator can be asked about."""
    return sim.state.player == CHANCE or sim.line.count > sim.depth
