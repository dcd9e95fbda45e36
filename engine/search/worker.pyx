"""The search loop: select, expand, play out, back up. Each thread runs one Worker."""

from collections import namedtuple

from libc.string cimport memcpy

from engine.simulation.simulation cimport MAX_DEPTH
from engine.tree.nodes cimport (
    PROVEN, UNPROVEN, Edges, Ref, edges_of, lock, node_at, publish, unlock,
)
from engine.tree.solver cimport proof_of, prove_path, settle
from engine.tree.sync cimport begin_stale_reads, end_stale_reads, load8, load32, now
from games.base.state cimport MAX_PLAYERS, NO_STEP, Step, append, declare
from games.support.rng cimport Rng, below

Counts = namedtuple("Counts", "simulations nodes depth")

# Threads claim simulations, and read the clock, in batches of about this long.
cdef double BATCH_SECONDS = 200e-6
cdef float DRAW[MAX_PLAYERS]


cdef class Worker:
    def __init__(self, Simulation sim, Ref root, methods, bint solver, double expand_after):
        self.sim, self.tree, self.budget = sim, sim.tree, sim.budget
        self.root = node_at(sim.tree, root)
        self.selection, self.playout, self.reward, self.backup, self.pruner, _ = methods
        self.solver, self.expand_after = solver, expand_after
        self.steps = Buffer(sim.start.max_choices, sizeof(Step))
        self.max_playout = min(self.reward.horizon or sim.start.max_playout, sim.start.max_playout)
        self.batch = self.grain = 1
        # The root gets its edges before any thread starts, and so before the pool can fill.
        if not self.root.edges:
            with nogil:
                self.expand(sim, self.root)

    cdef int simulate(self, int64_t index, int allowed, double time) noexcept nogil:
        """Run at least one simulation and at most `allowed`, and return how many."""
        self.prepare(self.sim, index, time)
        self.descend(self.sim)
        self.evaluate(self.sim)
        self.back_up(self.sim)
        return 1

    cdef void prepare(self, Simulation sim, int64_t index, double time) noexcept nogil:
        sim.progress = self.budget.progress(index, time)
        sim.weight = self.backup.weight(sim.progress)
        sim.state.copy_from(sim.start)
        sim.nodes[0], sim.depth, sim.line.count = self.root, 0, 0

    cdef void descend(self, Simulation sim) noexcept nogil:
        """Follow the selection from the path's end to a new node, or to one with no edges."""
        cdef Node* node = sim.nodes[sim.depth]
        cdef Node* parent
        cdef Edges edges
        cdef Ref child
        cdef int edge
        cdef bint fresh = False
        while not fresh and sim.depth < MAX_DEPTH:
            if not load32(&node.edges) and not (ripe(self, node) and self.expand(sim, node)):
                return
            begin_stale_reads()
            edge, edges = self.selection.choose(sim, node), edges_of(self.tree, node)
            end_stale_reads()
            child = load32(&edges.children[edge])
            fresh = child == 0
            if fresh:
                child = self.tree.add_child(node, edge, &self.supply, node == self.root)
                if child == 0:
                    return
                self.nodes += 1
            parent, node = node, node_at(self.tree, child)
            if self.tree.shared:
                add_virtual_loss(sim, parent, edge, node)
            extend_path(sim, edge, edges.steps[edge], node)
            if sim.state.over or load8(&node.proof) != UNPROVEN:
                return

    cdef bint expand(self, Simulation sim, Node* node) noexcept nogil:
        if self.tree.is_full():
            return False
        cdef int count = self.list_steps(sim)
        cdef Ref block = self.tree.make_edges(<Step*>self.steps.data, count)
        if block:
            self.tree.attach(node, sim.state.player, block, count)
        return block != 0

    cdef int list_steps(self, Simulation sim) noexcept nogil:
        """Put the steps that get an edge into `steps`, in their order, and count them."""
        cdef Step* steps = <Step*>self.steps.data
        cdef int count = self.pruner.keep(sim, steps, sim.state.candidates(steps))
        shuffle(steps, count, &sim.rng)
        return put_first(steps, count, sim.state.winning_step()) if self.solver else count

    cdef void evaluate(self, Simulation sim) noexcept nogil:
        """Find the leaf's outcome, by its proof or by a playout, and what that is worth."""
        cdef Node* leaf = sim.nodes[sim.depth]
        cdef int proof = load8(&leaf.proof)
        cdef bint over = sim.state.over, played = over or proof == UNPROVEN
        if played:
            sim.line.limit = sim.depth + self.max_playout
            self.playout.play_out(sim)
        else:
            declare(&sim.outcome, proof - PROVEN, 0, 0)
        if over and self.solver:
            settle(self.tree, leaf, proof_of(&sim.outcome, sim.start.players), 0)
        memcpy(sim.rewards, sim.outcome.rewards, sizeof(sim.rewards))
        if played:
            self.reward.shape(sim)
            self.playout.learn(sim)
        if sim.state.failed:
            self.budget.halt()

    cdef void back_up(self, Simulation sim) noexcept nogil:
        cdef double weight = sim.weight, reward
        cdef float* rewards = sim.rewards
        cdef float* unshaped = sim.outcome.rewards
        cdef Node* node
        cdef Node* parent
        cdef int depth
        if self.solver:
            prove_path(self.tree, sim.nodes, sim.depth)
        for depth in range(sim.depth, 0, -1):
            node, parent = sim.nodes[depth], sim.nodes[depth - 1]
            reward = rewards[parent.mover]
            lock(self.tree, node)
            node.pending -= self.tree.shared
            node.visits += weight
            node.total += weight * reward
            node.squares += weight * reward * reward
            node.unshaped += weight * unshaped[parent.mover]
            if load8(&parent.can_draw) and node.unshaped <= 0:
                rewards = unshaped = DRAW
            publish(self.tree, parent, sim.edges[depth - 1], node, weight)
            unlock(self.tree, node)
        lock(self.tree, self.root)
        self.root.visits += weight
        unlock(self.tree, self.root)
        self.selection.learn(sim)

    cdef bint work(self, double until) noexcept nogil:
        """Simulate until a time; False once the budget is spent."""
        cdef double time = now(), before
        cdef int64_t index
        cdef int left, done
        while True:
            left = self.budget.claim(self.batch * self.grain, time, &index)
            if left == 0:
                return False
            while left:
                done = self.simulate(index, left, time)
                self.simulations += done
                index, left = index + done, left - done
                self.depth = max(self.depth, self.sim.depth)
                if self.is_finished():
                    self.budget.halt()
                    return False
            before, time = time, now()
            if time - before < BATCH_SECONDS / 2:
                self.batch *= 2
            elif time - before > BATCH_SECONDS * 2:
                self.batch = (self.batch + 1) // 2
            if time >= until:
                return True

    cdef bint is_finished(self) noexcept nogil:
        """Whether the search ends before its budget is spent."""
        return self.depth >= self.budget.depth or (self.solver and load8(&self.root.proof))

    def run(self, double seconds):
        """Search for a while without the GIL, and say whether there is more to do."""
        cdef bint more
        with nogil:
            more = self.work(now() + seconds)
        return more

    @property
    def error(self):
        return self.sim.state.error

    def counts(self):
        """Simulations run, nodes added and the greatest depth, so far."""
        begin_stale_reads()
        counts = Counts(self.simulations, self.nodes, self.depth)
        end_stale_reads()
        return counts

    def dismiss(self):
        """The search is over: stop waiting for work."""

    def step(self):
        """Run one simulation and return its trace, or None if the budget is spent."""
        cdef int64_t before = self.simulations
        self.batch = 1
        self.work(0)
        return self.sim.trace() if self.simulations > before else None


cdef inline bint ripe(Worker worker, Node* node) noexcept nogil:
    cdef bint visited
    lock(worker.tree, node)
    visited = node.visits >= worker.expand_after
    unlock(worker.tree, node)
    return visited


cdef inline void add_virtual_loss(
    Simulation sim, Node* parent, int edge, Node* node
) noexcept nogil:
    """Count a simulation as lost until it is backed up, to send other threads elsewhere."""
    lock(sim.tree, node)
    node.pending += 1
    publish(sim.tree, parent, edge, node, sim.weight)
    unlock(sim.tree, node)


cdef inline void extend_path(Simulation sim, int edge, Step step, Node* node) noexcept nogil:
    append(&sim.line, step, sim.state.player)
    sim.state.play(step)
    sim.edges[sim.depth] = edge
    sim.depth += 1
    sim.nodes[sim.depth] = node


cdef inline void shuffle(Step* steps, int count, Rng* rng) noexcept nogil:
    cdef Rng local = rng[0]
    cdef int i, j
    for i in range(1, count):
        j = below(&local, i + 1)
        steps[i], steps[j] = steps[j], steps[i]
    rng[0] = local


cdef inline int put_first(Step* steps, int count, Step step) noexcept nogil:
    """Make a step the first to be tried, even if it was pruned; return the new count."""
    cdef int i = 0
    if step == NO_STEP:
        return count
    while i < count and steps[i] != step:
        i += 1
    steps[i] = steps[0]
    steps[0] = step
    return max(count, i + 1)
