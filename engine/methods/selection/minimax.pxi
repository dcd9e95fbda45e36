"""Implicit minimax backups (Lanctot, Winands, Pepels and Sturtevant):

    (1 - α)·Q + α·v + c·sqrt(ln N / n)

A move's v starts as the game's evaluation after it, and becomes the minimax of the evaluations in
its subtree. A mean is slow to notice one refutation among many replies, and v does at once. An
unvisited move is scored with Q = v and n = 1, so the moves that look bad can wait.
After a roll, v is that of one drawn outcome, and then the mean by visits of the outcomes' values.
"""

from libc.math cimport tanhf

from engine.tree.nodes cimport UNPROVEN, edges_of, lock, node_at, unlock, verdict_for
from games.base.state cimport Outcome
from games.knowledge cimport Evaluation
from games.support.sync cimport load8

# Added to each v as it is stored, so that 0 can mean that a node has none yet.
cdef float LIFT = 2


cdef class Minimax(Selection):
    cdef Evaluation evaluation
    cdef State after
    cdef float c, alpha

    def __init__(self, State start, Evaluation evaluation, float c, float alpha):
        super().__init__(start)
        self.evaluation, self.after, self.columns = evaluation, start.copy(), 1
        self.c, self.alpha = c, alpha

    cdef int choose(self, Simulation sim, Node* node) noexcept nogil:
        cdef Edges edges = edges_of(sim.tree, node)
        cdef float* values = last_column(sim.tree, &edges)
        cdef float* scores = self.scores
        cdef float reach = self.c * sqrt_log_visits(node), alpha = self.alpha, mean, value, score
        cdef int i
        if values[0] == 0:
            self.prepare(sim, node, edges.steps, values)
        for i in range(edges.width):
            value, mean = values[i] - LIFT, edges.means[i]
            score = mean + alpha * (value - mean) + reach * edges.spreads[i]
            score = value + reach if edges.spreads[i] == <float>UNVISITED else score
            scores[i] = mean if mean == <float>EXCLUDED else score
        return first_best(scores, edges.width)

    cdef void prepare(self, Simulation sim, Node* node, Step* steps, float* values) noexcept nogil:
        cdef int i
        for i in range(node.count):
            self.scores[i] = self.value_of(sim, steps[i])
        if self.after.failed:
            hand_on_error(self.after, sim.state)
        lock(sim.tree, node)
        for i in range(node.count):
            values[i] = LIFT + self.scores[i]
        unlock(sim.tree, node)

    cdef float value_of(self, Simulation sim, Step step) noexcept nogil:
        cdef Outcome outcome
        cdef int player = sim.state.player
        self.after.copy_from(sim.state)
        self.after.play(step)
        while self.after.player == CHANCE and not self.after.over:
            self.after.play(self.after.sample(&sim.rng, False))
        if self.after.over:
            self.after.judge(&outcome)
            return outcome.rewards[player]
        cdef float value = tanhf(self.evaluation.advantage(self.after))
        return value if self.after.player == player else -value

    cdef void learn(self, Simulation sim) noexcept nogil:
        cdef Node* parent
        cdef Edges edges
        cdef float value
        cdef int depth
        for depth in range(sim.depth - 1, -1, -1):
            parent = sim.nodes[depth]
            if parent.mover == CHANCE:
                continue
            if find_value(sim, sim.nodes[depth + 1], parent.mover, &value):
                edges = edges_of(sim.tree, parent)
                lock(sim.tree, parent)
                last_column(sim.tree, &edges)[sim.edges[depth]] = LIFT + value
                unlock(sim.tree, parent)


cdef void hand_on_error(State failed, State watched) noexcept with gil:
    """The search looks for a fault of rules in Python only in the simulation's own state."""
    watched.failed, watched.error = True, watched.error or failed.error


cdef bint find_value(Simulation sim, Node* node, int player, float* value) noexcept nogil:
    """What a node is worth to a player, if it has a proof or its moves have values."""
    if load8(&node.proof) != UNPROVEN:
        value[0] = verdict_for(node, player)
        return True
    if not load32(&node.edges):
        return False
    if node.mover == CHANCE:
        return expect_value(sim, node, player, value)
    cdef Edges edges = edges_of(sim.tree, node)
    cdef float* values = last_column(sim.tree, &edges)
    lock(sim.tree, node)
    cdef float best = values[first_best(values, edges.width)]
    unlock(sim.tree, node)
    value[0] = best - LIFT if node.mover == player else LIFT - best
    return best != 0


cdef bint expect_value(Simulation sim, Node* node, int player, float* value) noexcept nogil:
    cdef double total = 0, visits = 0
    cdef Node* child
    cdef Ref ref
    lock(sim.tree, node)
    for ref in edges_of(sim.tree, node).children[:node.tried]:
        child = node_at(sim.tree, ref)
        if find_value(sim, child, player, value):
            lock(sim.tree, child)
            total, visits = total + child.visits * value[0], visits + child.visits
            unlock(sim.tree, child)
    unlock(sim.tree, node)
    value[0] = total / (visits or 1)
    return visits > 0
