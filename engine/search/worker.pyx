"""The search loop: select, expand, play out, back up. Each thread runs one Worker."""

from collections import namedtuple

from cpython.ref cimport PyObject
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from engine.methods.backup cimport Backup
from engine.methods.playout cimport Playout
from engine.methods.prune cimport Pruner
from engine.methods.reward cimport Expectation, Reward
from engine.methods.selection cimport Guided, Selection
from engine.network.evaluator cimport Leaves
from engine.simulation cimport (
    MAX_DEPTH, Budget, Simulation, edge_into, factor_for, mark_of, side_at,
)
from engine.tree.nodes cimport (
    PROVEN, UNPROVEN, Edges, Node, Ref, Supply, Tree, add_visit, edges_of, lock, node_at, publish,
    unlock,
)
from engine.tree.solver cimport proof_of, prove_path, settle
from games.base.state cimport CHANCE, MAX_PLAYERS, NO_STEP, Buffer, Step, append, declare
from games.support.rng cimport Rng, below, random_bits
from games.support.sync cimport CACHE_LINE, begin_stale_reads, end_stale_reads, load8, load32, now

from engine.methods.selection import WithAmaf

include "ownership_recorder.pxi"
include "best_lines.pxi"

Counts = namedtuple("Counts", "simulations nodes depth")

# Threads claim simulations, and read the clock, about this often.
cdef double CLAIM_SECONDS = 200e-6
cdef float DRAW[MAX_PLAYERS]

cdef struct Choice:
    int edge
    Step step
    Ref child                           # 0 if the tree has no room for it


cdef class Worker:
    cdef char before[CACHE_LINE]
    cdef Simulation sim
    cdef Tree tree
    cdef Node* root
    cdef Budget budget
    cdef Selection selection
    cdef Playout playout
    cdef Reward reward
    cdef Backup backup
    cdef Pruner pruner
    cdef OwnershipRecorder recorder     # or None
    cdef readonly BestLines best        # or None
    cdef bint solver, graph, failed
    cdef double widening
    cdef double unripe                  # visits too few for edges, in simulations of this weight
    cdef Buffer steps
    cdef Supply supply
    cdef int max_playout
    cdef int rounds, grain              # it claims so many rounds of so many simulations at a time
    cdef int left                       # of that claim
    cdef int64_t index                  # of the next simulation, among those of all threads
    cdef int64_t simulations, nodes
    cdef int depth
    cdef list sims

    # With an evaluator: see gathering.pxi.
    cdef Leaves leaves
    cdef Guided guide                   # the selection that keeps the priors, or None
    cdef Expectation expectation
    cdef double mix
    cdef Buffer slot_buffer
    cdef PyObject** slots               # the simulations, with those that are waiting first
    cdef int waiting, first_row
    cdef bint opening                   # whether the root has yet to get its priors
    cdef bint held                      # whether the next slot has a descent that is half done
    cdef readonly bint ignored_logits
    cdef char after[CACHE_LINE]

    def __init__(self, Simulation sim, Ref root, methods, options, Leaves leaves):
        self.sim, self.sims, self.tree, self.budget = sim, [sim], sim.tree, sim.budget
        self.root = node_at(sim.tree, root)
        self.selection, self.playout, self.reward, self.backup, self.pruner, self.recorder = methods
        self.solver = options["solver"] and not sim.start.scored
        self.graph = sim.tree.graph
        self.unripe, self.widening = (options["expand"] - 1) * (1 + 1e-9), options["widening"]
        self.steps = Buffer(sim.start.max_choices, sizeof(Step))
        self.max_playout = min(self.reward.horizon or sim.start.max_playout, sim.start.max_playout)
        self.rounds = self.grain = 1
        if leaves is not None:
            self.use(leaves)
        brief = not isinstance(self.selection, WithAmaf)
        if options["memorize"] and sim.start.players == 1:
            self.best = BestLines(sim.start, brief)
        self.shorten_lines(brief and self.best is None)
        # The root gets its edges before any thread starts, and so before the pool can fill.
        if not self.root.edges:
            with nogil:
                self.expand(sim, self.root, NULL)

    cdef shorten_lines(self, bint brief):
        for sim in self.sims:
            (<Simulation>sim).state.brief = brief

    cdef use(self, Leaves leaves):
        self.leaves, self.opening = leaves, not self.root.edges
        self.guide, self.expectation = self.selection.guide, Expectation(self.reward)
        self.mix, self.grain = leaves.evaluator.source.mix, leaves.evaluator.source.batch
        self.sims += [
            Simulation(self.tree, self.budget, self.sim.start, random_bits(&self.sim.rng))
            for _ in range(self.grain - 1)
        ]
        self.slot_buffer = Buffer(self.grain, sizeof(PyObject*))
        self.slots = <PyObject**>self.slot_buffer.data
        for index, each in enumerate(self.sims):
            self.slots[index] = <PyObject*>each

    cdef void simulate(self, double time) noexcept nogil:
        """Run some of the simulations that it has claimed."""
        if self.leaves is None:
            self.prepare(self.sim, time)
            self.descend(self.sim)
            self.evaluate(self.sim)
            self.back_up(self.sim)
            self.tally(self.sim, 1)
        else:
            gather(self, time)
            if not self.failed:
                self.leaves.evaluate()
            resume(self)

    cdef void prepare(self, Simulation sim, double time) noexcept nogil:
        sim.progress = self.budget.progress(self.index, time)
        sim.state.copy_from(sim.start)
        sim.nodes[0], sim.depth, sim.line.count = self.root, 0, 0
        if sim.start.earnings:
            read_ranges(sim)

    cdef void descend(self, Simulation sim) noexcept nogil:
        """Follow the selection from the path's end to a new node, or to one with no edges.
        A new chance node is no leaf: its roll follows at once."""
        cdef Node* node = sim.nodes[sim.depth]
        cdef Node* parent
        cdef Choice choice
        cdef int64_t nodes = self.nodes
        while sim.depth < MAX_DEPTH:
            if sim.state.player == CHANCE:
                choice = roll(self, sim, node)
            else:
                if self.graph and not load32(&node.edges) and sim.depth and transpose(sim, node, 0):
                    nodes = self.nodes
                if self.nodes > nodes:
                    return
                # With an evaluator, a node waits for its priors.
                if not load32(&node.edges) and not (
                    self.leaves is None and ripe(self, sim, 0) and self.expand(sim, node, NULL)
                ):
                    return
                if self.graph and sim.depth:
                    node = enter(sim)
                    if load8(&node.proof) != UNPROVEN:
                        return
                choice = self.select(sim, node)
            if choice.child == 0:
                return
            parent, node = node, node_at(self.tree, choice.child)
            if self.tree.shared:
                add_virtual_loss(sim, parent, choice.edge, node)
            extend_path(sim, choice.edge, choice.step, node)
            if sim.state.over or load8(&node.proof) != UNPROVEN:
                return

    cdef inline Choice select(self, Simulation sim, Node* node) noexcept nogil:
        if sim.scored:
            place_means(sim, node)
        begin_stale_reads()
        cdef int edge = neglected(sim, node) if sim.scored and sim.depth == 0 else -1
        if edge < 0:
            edge = self.selection.choose(sim, node)
        cdef Edges edges = edges_of(self.tree, node)
        end_stale_reads()
        cdef Ref child = load32(&edges.children[edge])
        if child == 0:
            child = self.tree.add_child(node, edge, &self.supply, node == self.root)
            self.nodes += child != 0
        return Choice(edge, edges.steps[edge], child)

    cdef bint expand(self, Simulation sim, Node* node, float* prediction) noexcept nogil:
        if self.tree.is_full():
            return False
        cdef int count = self.list_steps(sim)
        cdef Ref block = self.tree.make_edges(<Step*>self.steps.data, count)
        if block:
            if prediction != NULL:
                give_priors(self, sim, node, block, count, prediction)
            if self.graph and sim.depth:
                found_position(sim, node, block, count)
            else:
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
        cdef bint in_tree = sim.line.count == sim.depth
        sim.played = played
        if played:
            sim.line.limit = sim.depth + self.max_playout
            self.playout.play_out(sim)
        else:
            declare(&sim.outcome, proof - PROVEN, 0, 0)
        if sim.scored or sim.state.scored:
            place_outcome(sim, played)
            self.solver = False         # if the first score has only now been seen
        if over and in_tree and self.solver:
            settle(self.tree, leaf, proof_of(&sim.outcome, sim.start.players), 0)
        memcpy(sim.rewards, sim.outcome.rewards, sizeof(sim.rewards))
        if played:
            if self.recorder is not None:
                self.recorder.note_playout(sim)
            self.reward.shape(sim)
            self.playout.learn(sim)
            if self.best is not None:
                self.best.note(sim)
        if sim.state.failed:
            self.failed = True
            self.budget.halt()

    cdef void back_up(self, Simulation sim) noexcept nogil:
        sim.weight = self.backup.weight(sim)
        cdef double weight = sim.weight, reward, plain
        cdef bint scored = sim.scored
        cdef float* rewards = sim.rewards
        cdef float* unshaped = sim.outcome.rewards
        cdef Node* node
        cdef Node* parent
        cdef int depth, side
        cdef Correction correction = Correction(0, 0, 0)
        if self.graph:
            enter(sim)
            prove_edges(sim, self.solver)
        elif self.solver:
            prove_path(self.tree, sim.nodes, sim.depth)
        for depth in range(sim.depth, 0, -1):
            node, parent = sim.nodes[depth], sim.nodes[depth - 1]
            side = parent.mover if parent.mover != CHANCE else side_at(sim, depth - 1)
            reward, plain = rewards[side], unshaped[side]
            if scored:
                reward = return_from(sim, depth - 1, side, reward - plain)
                plain = return_from(sim, depth - 1, side, 0)
            if self.graph:
                node = correct(sim, depth, side, reward, plain, &correction)
            lock(self.tree, node)
            add_visit(self.tree, node, weight, reward, plain)
            if load8(&parent.can_draw) and node.unshaped <= 0:
                rewards = unshaped = DRAW
            publish(self.tree, parent, sim.edges[depth - 1], node, weight)
            unlock(self.tree, node)
        lock(self.tree, self.root)
        self.root.visits += weight
        unlock(self.tree, self.root)
        self.backup.revalue(sim)
        self.selection.learn(sim)

    cdef inline void tally(self, Simulation sim, int done) noexcept nogil:
        self.simulations += done
        self.index, self.left = self.index + done, self.left - done
        self.depth = max(self.depth, sim.depth)

    cdef bint claim(self, double time) noexcept nogil:
        """Whether it has a simulation to run."""
        if self.left == 0:
            self.left = self.budget.claim(self.rounds * self.grain, time, &self.index)
        return self.left != 0

    cdef bint work(self, double until) noexcept nogil:
        """Simulate until a time; False once the budget is spent."""
        cdef double time = now(), before
        while not self.is_finished() and self.claim(time):
            while self.left and not self.is_finished():
                self.simulate(time)
            before, time = time, now()
            if time - before < CLAIM_SECONDS / 2:
                self.rounds *= 2
            elif time - before > CLAIM_SECONDS * 2:
                self.rounds = (self.rounds + 1) // 2
            if time >= until:
                return not self.is_finished()
        return False

    cdef inline bint is_finished(self) noexcept nogil:
        """Whether the search ends before its budget is spent. If so, it ends for every thread."""
        cdef bint done = self.depth >= self.budget.depth or self.solver and load8(&self.root.proof)
        if self.failed or (done and self.simulations and not self.held):
            self.budget.halt()
            return True
        return False

    def open(self):
        """A root gets its priors before any thread starts."""
        if self.opening:
            with nogil:
                self.simulate(now())

    def run(self, double seconds):
        """Search for a while without the GIL, and say whether there is more to do."""
        cdef bint more
        with nogil:
            more = self.work(now() + seconds)
        return more

    def check(self):
        """Raise what went wrong in the game or in the evaluator, if anything did."""
        for sim in self.sims:
            if (<Simulation>sim).state.error is not None:
                raise (<Simulation>sim).state.error
        if self.leaves is not None and self.leaves.error is not None:
            raise self.leaves.error

    @property
    def left_unshaped(self):
        return self.expectation is not None and self.expectation.left_unshaped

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
        self.rounds = self.grain = 1
        self.shorten_lines(False)
        self.work(0)
        return self.sim.trace() if self.simulations > before else None


cdef inline bint ripe(Worker worker, Simulation sim, double more) noexcept nogil:
    """Whether the path's last node, with so many more visits, has enough to get its edges."""
    cdef Node* node = sim.nodes[sim.depth]
    lock(worker.tree, node)
    cdef bint visited = node.visits > (worker.unripe - more) * sim.weight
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
    if sim.start.scored:
        sim.marks[sim.depth] = mark_of(sim.state.earnings, side_at(sim, sim.depth))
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


include "chance.pxi"
include "scores.pxi"
include "graph.pxi"
include "gathering.pxi"
include "leaf.pxi"
