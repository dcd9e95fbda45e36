"""The search loop with an evaluator: leaves are gathered under virtual loss, and valued at once."""

from cpython.ref cimport PyObject
from libc.math cimport isnan, lroundf
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from engine.methods.evaluator.base cimport Evaluator
from engine.methods.evaluator.prediction cimport (
    LENGTH, LOGITS, QUALITY_IF_LOST, QUALITY_IF_WON, SCORE, VALUE,
)
from engine.methods.reward.base cimport Reward
from engine.methods.selection.guided cimport Guided, mean_for
from engine.search.ownership_recorder cimport OwnershipRecorder
from engine.search.worker cimport Worker
from engine.simulation.simulation cimport Simulation
from engine.tree.nodes cimport UNPROVEN, Edges, Node, Ref, edges_in, lock, node_at, unlock
from engine.tree.sync cimport load8, load32
from games.base.state cimport MAX_PLAYERS, Buffer, Step, declare
from games.support.rng cimport random_bits

# What a prediction is worth to each player.
cdef struct Worth:
    float unshaped[MAX_PLAYERS]
    float shaped[MAX_PLAYERS]


cdef class BatchWorker(Worker):
    cdef Evaluator evaluator
    cdef Guided guide                   # the selection that keeps the priors, or None
    cdef Reward shaper                  # the reward, without the recorder
    cdef OwnershipRecorder recorder
    cdef double mix
    cdef list sims
    cdef Buffer slot_buffer
    cdef PyObject** slots               # the simulations that wait for the evaluator come first
    cdef bint failed, reads_quality, reads_length, reads_moves
    cdef bint asked_of_root             # then the evaluator's first row holds the answer
    cdef readonly bint left_unshaped, ignored_logits

    def __init__(
        self, Simulation sim, Ref root, methods, bint solver, double expand_after,
        Evaluator evaluator,
    ):
        super().__init__(sim, root, methods, solver, expand_after)
        self.evaluator, self.guide, self.shaper = evaluator, methods.guide, methods.reward
        if isinstance(methods.reward, OwnershipRecorder):
            self.recorder = methods.reward
            self.shaper = self.recorder.inner
        self.reads_quality, self.reads_length, self.reads_moves = [
            part in self.shaper.reads for part in ("quality", "length", "moves")
        ]
        self.mix, self.grain = evaluator.source.mix, evaluator.size
        self.sims = [sim] + [
            Simulation(self.tree, self.budget, sim.start, random_bits(&sim.rng))
            for _ in range(evaluator.size - 1)
        ]
        self.slot_buffer = Buffer(evaluator.size, sizeof(PyObject*))
        self.slots = <PyObject**>self.slot_buffer.data
        for index, each in enumerate(self.sims):
            self.slots[index] = <PyObject*>each
        if not self.root.edges:
            self.open_root()

    cdef int open_root(self) except -1:
        cdef float* row = self.evaluator.add(self.sim.state)
        if row == NULL and not self.sim.state.failed:
            self.evaluator.evaluate([self.sim.state])
            self.asked_of_root = True
        if not self.sim.state.failed:
            self.grow(self.sim, self.root, self.evaluator.row(0))
        if self.sim.state.failed:
            raise self.sim.state.error
        return 0

    cdef bint expand(self, Simulation sim, Node* node) noexcept nogil:
        """A node gets its edges when its priors are known, and not on the way down."""
        return False

    cdef int simulate(self, int64_t index, int allowed, double time) noexcept nogil:
        cdef int done = 0
        if index == 0 and self.asked_of_root and self.recorder is None and self.budget.is_spent():
            self.prepare(self.sim, index, time)
            self.follow_prior(self.sim)
            return 1
        while done < allowed and not (done and self.is_finished()):
            if self.guide is not None and self.guide.awaits_results():
                self.flush()
            self.prepare(<Simulation>self.slots[self.evaluator.waiting], index + done, time)
            self.gather(<Simulation>self.slots[self.evaluator.waiting])
            done += 1
            # Not when the batch is full: `allowed` goes by the clock, and a seeded search repeats.
            if done % self.evaluator.size == 0:
                self.flush()
        self.flush()
        return done

    cdef void follow_prior(self, Simulation sim) noexcept nogil:
        """With no time for a second call, the first choice takes the root's own value."""
        cdef Worth worth
        self.weigh(sim, self.evaluator.row(0), &worth)
        self.descend(sim)
        self.depth = sim.depth
        self.blend(sim, &worth, 1 if sim.state.over else self.mix)

    cdef bint is_finished(self) noexcept nogil:
        return self.failed or Worker.is_finished(self)

    cdef void gather(self, Simulation sim) noexcept nogil:
        """Descend, and either finish the simulation or leave it waiting in the batch."""
        cdef int slot = self.evaluator.waiting
        self.descend(sim)
        if is_waiting(self.slots, slot, sim.nodes[sim.depth]):
            # Nothing is known of that leaf yet. Once it is, this simulation goes on from there.
            self.flush()
            self.slots[0], self.slots[slot] = self.slots[slot], self.slots[0]
            self.descend(sim)
        self.depth = max(self.depth, sim.depth)
        cdef Node* leaf = sim.nodes[sim.depth]
        cdef bint certain = sim.state.over or load8(&leaf.proof) != UNPROVEN
        cdef float* row
        if certain or (self.mix == 1 and not self.is_due(sim, leaf)):
            self.evaluate(sim)
            self.back_up(sim)
        else:
            row = self.evaluator.add(sim.state)
            if row != NULL:
                self.conclude(sim, row)
        self.watch(sim)

    cdef void watch(self, Simulation sim) noexcept nogil:
        if sim.state.failed:
            self.failed = True
            self.budget.halt()

    cdef void flush(self) noexcept nogil:
        """After a failure the waiting simulations are dropped, as the whole tree will be."""
        cdef int count = self.evaluator.waiting, slot
        if count and not self.failed:
            with gil:
                try:
                    self.evaluator.evaluate(
                        [(<Simulation>self.slots[slot]).state for slot in range(count)]
                    )
                except BaseException as error:
                    self.budget.error, self.failed = error, True
                    self.budget.halt()
        self.evaluator.waiting = 0
        for slot in range(0 if self.failed else count):
            self.conclude(<Simulation>self.slots[slot], self.evaluator.row(slot))

    cdef bint is_due(self, Simulation sim, Node* leaf) noexcept nogil:
        """Whether the leaf is to get its edges now."""
        lock(self.tree, leaf)
        cdef bint visited = leaf.visits + sim.weight >= self.expand_after
        unlock(self.tree, leaf)
        return visited and not load32(&leaf.edges) and not self.tree.is_full()

    cdef void conclude(self, Simulation sim, float* row) noexcept nogil:
        cdef Node* leaf = sim.nodes[sim.depth]
        cdef Worth worth
        if self.is_due(sim, leaf):
            self.grow(sim, leaf, row)
        self.weigh(sim, row, &worth)
        if self.recorder is not None:
            self.record(sim, row)
        self.blend(sim, &worth, self.mix)

    cdef void blend(self, Simulation sim, Worth* worth, float mix) noexcept nogil:
        """Back up a prediction, with the share `mix` from a playout."""
        cdef int player
        if mix > 0:
            self.evaluate(sim)
        for player in range(sim.start.players):
            sim.rewards[player] = mix * sim.rewards[player] + (1 - mix) * worth.shaped[player]
            sim.outcome.rewards[player] *= mix
            sim.outcome.rewards[player] += (1 - mix) * worth.unshaped[player]
        self.back_up(sim)
        self.watch(sim)

    cdef void grow(self, Simulation sim, Node* node, float* row) noexcept nogil:
        cdef int count = self.list_steps(sim)
        cdef Ref block = self.tree.make_edges(<Step*>self.steps.data, count)
        cdef Edges edges = edges_in(node_at(self.tree, block), count)
        cdef float* logs
        if block == 0:
            return
        if self.guide is None:
            if self.evaluator.actions and not isnan(row[LOGITS]):
                self.ignored_logits = True
        else:
            logs = <float*>self.guide.logs.data
            if not self.evaluator.log_priors(row, sim.state, edges.steps, count, logs):
                self.guide.log_priors(sim.state, edges.steps, count, logs)
            if self.solver and edges.steps[0] == sim.state.winning_step():
                logs[0] = 0
            self.guide.set_priors(&edges, count, logs, self.value_of(sim, node, row))
        self.tree.attach(node, sim.state.player, block, count)

    cdef float value_of(self, Simulation sim, Node* leaf, float* row) noexcept nogil:
        """What its moves start from. With playouts alone it must be on their scale."""
        if self.mix < 1:
            return row[VALUE]
        lock(self.tree, leaf)
        cdef float value = mean_for(sim, leaf, sim.state.player)
        unlock(self.tree, leaf)
        return value

    cdef void weigh(self, Simulation sim, float* row, Worth* worth) noexcept nogil:
        """A value v is a win with the chance (1 + v) / 2, and otherwise one of the others'. The
        reward shapes each of those endings, with the predicted quality and length."""
        cdef int mover = sim.state.player, players = sim.start.players, winner, player
        cdef int others = max(players - 1, 1), ply = sim.state.ply
        cdef float value = row[VALUE], quality = 0, bonus
        cdef bint has_quality = not isnan(row[QUALITY_IF_WON]), has_length = not isnan(row[LENGTH])
        memset(worth, 0, sizeof(Worth))
        if self.mix == 1:
            return
        for player in range(players):
            worth.unshaped[player] = value if player == mover else (1 - others - value) / others
            worth.shaped[player] = worth.unshaped[player]
        if self.reads_moves or self.reads_quality > has_quality or self.reads_length > has_length:
            self.left_unshaped = True
            return
        if has_length:
            ply += lroundf(row[LENGTH])
        for winner in range(others + 1):
            sim.chance = (1 + value) / 2 if winner == mover else (1 - value) / (2 * others)
            if has_quality:
                quality = row[QUALITY_IF_WON] if winner == mover else row[QUALITY_IF_LOST]
            declare(&sim.outcome, winner, ply, quality)
            memcpy(sim.rewards, sim.outcome.rewards, sizeof(sim.rewards))
            self.shaper.shape(sim)
            for player in range(players):
                bonus = sim.rewards[player] - sim.outcome.rewards[player]
                worth.shaped[player] += sim.chance * bonus
        sim.chance = 1

    cdef void record(self, Simulation sim, float* row) noexcept nogil:
        """Where ownership is wanted and is not predicted, a playout is run just for that."""
        cdef float* owners = row + LOGITS + self.evaluator.actions
        if self.evaluator.cells and not isnan(owners[0]) and not isnan(row[SCORE]):
            self.recorder.note_prediction(sim, owners, row[SCORE])
        elif self.mix == 0:
            sim.line.limit = sim.depth + sim.start.max_playout
            self.playout.play_out(sim)
            self.recorder.note_playout(sim)
            sim.line.count = sim.depth

    @property
    def error(self):
        return next(filter(None, [(<Simulation>sim).state.error for sim in self.sims]), None)

    def step(self):
        self.grain = 1
        return super().step()


cdef bint is_waiting(PyObject** slots, int count, Node* leaf) noexcept nogil:
    cdef int slot
    for slot in range(count):
        if (<Simulation>slots[slot]).nodes[(<Simulation>slots[slot]).depth] == leaf:
            return True
    return False
