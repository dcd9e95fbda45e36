"""Gives a game's solver turns between one thread's simulations, to settle the root's moves.

The solver's work goes to the moves in proportion to their visits, so the favourite is proven or
refuted first. A verdict enters the tree by one simulation through its move.
"""

from engine.simulation cimport Budget
from engine.tree.nodes cimport (
    PROVEN, UNPROVEN, Supply, edges_of, lock, node_at, publish, unlock, verdict_for,
)
from engine.tree.solver cimport is_excluded, settle
from games.knowledge cimport LOSES, UNKNOWN, WINS, Solver
from games.support.sync cimport now, store8

cdef enum:
    # The distance of the solver's proofs, which marks them. They rank as the longest.
    FAR = 10000

cdef double TURN = 500, WORK_A_SECOND = 1e6, WORK_A_SIMULATION = 4


cdef class WithSolver(Selection):
    """Under a limit of simulations the share is counted and not timed, so that a search repeats."""

    cdef Solver solver
    cdef Budget budget
    cdef Buffer turns                   # for each of the root's edges
    cdef Supply supply
    cdef double wait, share, simulations, spent
    cdef int standing                   # the root's edges that are not known to lose
    cdef bint has_news, done

    def __init__(
        self, State start, Selection inner, Solver solver, double wait, double share, Budget budget
    ):
        self.inner, self.columns = inner, inner.columns
        self.solver, self.wait, self.share, self.budget = solver, wait, share, budget
        self.turns = Buffer(start.max_choices, sizeof(int))
        self.has_news = True

    @property
    def goes_by_visits(self):
        """Not while more time might let the solver change the choice."""
        starts = self.wait < self.budget.seconds * WORK_A_SECOND
        return (not starts or self.done or self.standing == 1) and self.inner.goes_by_visits

    cdef int choose(self, Simulation sim, Node* node) noexcept nogil:
        cdef int edge = -1
        # The first simulation is left to the prover, whose wins are the quickest.
        if sim.depth == 0 and self.simulations and not self.done:
            if not self.has_news and self.is_due() and not self.budget.is_spent():
                self.take_turn(sim, node)
            if self.has_news:
                edge = self.pass_on_news(sim, node)
        return edge if edge >= 0 else self.inner.choose(sim, node)

    cdef bint is_due(self) noexcept nogil:
        cdef double total = self.simulations * WORK_A_SIMULATION + self.spent
        if not self.budget.simulations:
            total = (now() - self.budget.started) * WORK_A_SECOND
        return total >= self.wait and self.spent + TURN <= self.share * (total + TURN)

    cdef void take_turn(self, Simulation sim, Node* root) noexcept nogil:
        cdef Edges edges = edges_of(sim.tree, root)
        cdef int* turns = <int*>self.turns.data
        cdef double began = now(), most = 0, claim
        cdef int best = -1, i
        cdef Ref child
        for i in range(root.count):
            if self.solver.verdict(edges.steps[i]) == UNKNOWN and not is_excluded(&edges, i):
                child = load32(&edges.children[i])
                claim = (1 + (node_at(sim.tree, child).visits if child else 0)) / (1 + turns[i])
                if claim > most:
                    best, most = i, claim
        if best < 0:
            self.done = True
            return
        turns[best] += 1
        cdef double work = self.solver.work_on(edges.steps[best], TURN)
        self.spent += work if self.budget.simulations else (now() - began) * WORK_A_SECOND
        self.has_news = True

    cdef int pass_on_news(self, Simulation sim, Node* root) noexcept nogil:
        """Settle a win, or else a loss that the tree does not know, and return its edge; or -1."""
        cdef Edges edges = edges_of(sim.tree, root)
        cdef int loss = -1, verdict, i
        self.standing = 0
        for i in range(root.count):
            verdict = self.solver.verdict(edges.steps[i])
            if verdict == WINS:
                return self.enter(sim, root, i, root.mover)
            if not is_excluded(&edges, i):
                loss = i if verdict == LOSES else loss
                self.standing += verdict != LOSES
        if self.standing == 0:
            self.resist(sim, root)
            return -1
        self.has_news = loss >= 0
        return self.enter(sim, root, loss, root.mover ^ 1) if self.has_news else -1

    cdef int enter(self, Simulation sim, Node* root, int edge, int winner) noexcept nogil:
        cdef Ref child = sim.tree.add_child(root, edge, &self.supply, True)
        if child == 0:
            return -1
        settle(sim.tree, node_at(sim.tree, child), PROVEN + winner, FAR)
        return edge

    cdef void resist(self, Simulation sim, Node* root) noexcept nogil:
        """Every move loses, so the solver's proofs are taken back, and the simulations find the
        move that leaves the opponent most to get wrong."""
        cdef Edges edges = edges_of(sim.tree, root)
        cdef Node* child
        cdef bint reopened = False
        cdef int i
        self.done = True
        for i in range(root.count):
            if load32(&edges.children[i]):
                child = node_at(sim.tree, load32(&edges.children[i]))
                lock(sim.tree, child)
                if verdict_for(child, root.mover) < 0 and child.distance == FAR:
                    store8(&child.proof, UNPROVEN)
                    publish(sim.tree, root, i, child, sim.weight)
                    reopened = True
                unlock(sim.tree, child)
        if reopened:
            lock(sim.tree, root)
            store8(&root.proof, UNPROVEN)
            unlock(sim.tree, root)

    cdef void learn(self, Simulation sim) noexcept nogil:
        """The tree itself may have refuted the last move that the solver left."""
        self.simulations += 1
        if verdict_for(sim.nodes[0], sim.start.player) < 0:
            self.resist(sim, sim.nodes[0])
        self.inner.learn(sim)
