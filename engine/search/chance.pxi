"""The step through a chance node, with progressive widening (Couëtoux and others).

Every visit draws a roll. A node with N visits keeps at most 2·(N + 1)^widening outcomes, so that
the search gets deeper where they are many. Beyond that, the least visited stands in for a new one:
it is a rare outcome, as the new one is, and the common ones keep their true shares.
"""

from libc.math cimport INFINITY, pow
from libc.stdint cimport uint64_t

from engine.tree.outcomes cimport MOST_OUTCOMES, find_outcome, keys_of, make_room


cdef Choice roll(Worker worker, Simulation sim, Node* node) noexcept nogil:
    """A roll that the tree has no place for is played, as the start of the playout."""
    cdef Choice choice = Choice(0, sim.state.draw(&sim.rng), 0)
    if sim.state.failed:
        return choice
    cdef uint64_t outcome = sim.state.outcome
    cdef int possible = sim.state.outcomes()
    lock(worker.tree, node)
    choice.edge = find_outcome(worker.tree, node, outcome)
    if choice.edge < 0:
        if node.tried >= min(2 * pow(node.visits / sim.weight + 1, worker.widening), MOST_OUTCOMES):
            choice.edge = least_visited(sim, node)
            choice.step = edges_of(worker.tree, node).steps[choice.edge]
            outcome = keys_of(edges_of(worker.tree, node))[choice.edge]
        elif not worker.tree.is_full() and sim.state.keep():
            choice.edge = add_outcome(worker, node, choice.step, outcome, possible)
    if choice.edge >= 0:
        choice.child = edges_of(worker.tree, node).children[choice.edge]
    unlock(worker.tree, node)
    if outcome != sim.state.outcome:
        sim.state.recall(outcome)
    if choice.child == 0:
        append(&sim.line, choice.step, CHANCE)
        sim.state.play(choice.step)
    return choice


cdef int least_visited(Simulation sim, Node* node) noexcept nogil:
    cdef Ref* children = edges_of(sim.tree, node).children
    cdef double least = INFINITY, visits
    cdef int found = 0, edge
    begin_stale_reads()
    for edge in range(node.tried):
        visits = node_at(sim.tree, children[edge]).visits
        visits += node_at(sim.tree, children[edge]).pending * sim.weight
        if visits < least:
            found, least = edge, visits
    end_stale_reads()
    return found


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


cdef inline bint leave_tree(Simulation sim) noexcept nogil:
    """If the descent has ended at a chance node, roll on to a player's turn, and say so."""
    cdef Step step
    sim.line.limit = sim.depth + sim.start.max_playout
    while sim.state.player == CHANCE and not sim.state.over and sim.line.count < sim.line.limit:
        step = sim.state.sample(&sim.rng, False)
        append(&sim.line, step, CHANCE)
        sim.state.play(step)
    return sim.line.count > sim.depth
