"""A worker's simulations with an evaluator. It gathers leaves, which virtual losses keep apart, and
resumes with their predictions. Who computes those, and for how many searches, it does not know."""

from cpython.exc cimport PyErr_CheckSignals

from engine.methods.selection cimport mean_for
from engine.network.evaluator.prediction cimport SCORE, VALUE
from engine.tree.nodes cimport edges_in


cdef void gather(Worker worker, double time) noexcept nogil:
    """Add leaves to the batch, until a round is whole or the next one must wait for them."""
    cdef float* row
    worker.first_row = worker.leaves.waiting
    if worker.opening:
        row = ask_about(worker, worker.sim)
        if row != NULL:
            open_root(worker, row)
        return
    # A round ends by the count, and not by the clock or the cache, so that a seeded search repeats.
    while reach_leaf(worker, <Simulation>worker.slots[worker.waiting], time):
        if worker.index % worker.grain == 0 or worker.left == 0 or worker.is_finished():
            return
        if worker.waiting and worker.guide is not None and worker.guide.awaits_results():
            return


cdef void resume(Worker worker) noexcept nogil:
    """After a failure the waiting simulations are dropped, as the whole tree will be."""
    cdef int count = worker.waiting, slot
    cdef float* row
    worker.waiting = 0
    worker.failed |= worker.leaves.error is not None
    for slot in range(0 if worker.failed else count):
        row = worker.leaves.row(worker.first_row + slot)
        if worker.opening:
            open_root(worker, row)
        else:
            conclude(worker, <Simulation>worker.slots[slot], row)
    if worker.held:
        worker.slots[0], worker.slots[count] = worker.slots[count], worker.slots[0]


cdef bint reach_leaf(Worker worker, Simulation sim, double time) noexcept nogil:
    """Finish a simulation, or leave it waiting. False if another waits at its leaf already: it is
    then held, and goes on from there once the leaf is known."""
    cdef float* row
    if not worker.held:
        worker.prepare(sim, time)
    worker.descend(sim)
    cdef Node* leaf = sim.nodes[sim.depth]
    worker.held = not leave_tree(sim) and is_waiting(worker, leaf)
    if worker.held:
        return False
    worker.tally(sim, 1)
    cdef bint certain = sim.state.over or load8(&leaf.proof) != UNPROVEN
    if certain or sim.state.player == CHANCE or (worker.mix == 1 and not is_due(worker, sim, leaf)):
        worker.evaluate(sim)
        worker.back_up(sim)
    else:
        row = ask_about(worker, sim)
        if row != NULL:
            conclude(worker, sim, row)
    return True


cdef bint is_waiting(Worker worker, Node* leaf) noexcept nogil:
    cdef int slot
    for slot in range(worker.waiting):
        if (<Simulation>worker.slots[slot]).nodes[(<Simulation>worker.slots[slot]).depth] == leaf:
            return True
    return False


cdef float* ask_about(Worker worker, Simulation sim) noexcept nogil:
    """The prediction if it is known already; otherwise the simulation waits for it."""
    cdef float* row = worker.leaves.add(sim.state)
    worker.waiting += row == NULL
    worker.failed |= sim.state.failed
    return row


cdef bint is_due(Worker worker, Simulation sim, Node* leaf) noexcept nogil:
    """Whether the leaf is to get its edges now."""
    cdef bint is_bare = sim.line.count == sim.depth and not load32(&leaf.edges)
    return is_bare and ripe(worker, sim, 1) and not worker.tree.is_full()


cdef void open_root(Worker worker, float* row) noexcept nogil:
    """If that has used the time up, the first choice takes the root's own value."""
    worker.opening = False
    give_priors(worker, worker.sim, worker.root, worker.root.edges, worker.root.count, row)
    if worker.recorder is None and worker.budget.is_spent() and worker.claim(now()):
        worker.prepare(worker.sim, now())
        if worker.mix < 1:
            weigh(worker, worker.sim, row)
        worker.descend(worker.sim)
        worker.tally(worker.sim, 1)
        blend(worker, worker.sim, 1 if worker.sim.state.over else worker.mix)


cdef void conclude(Worker worker, Simulation sim, float* row) noexcept nogil:
    cdef Node* leaf = sim.nodes[sim.depth]
    if is_due(worker, sim, leaf):
        worker.expand(sim, leaf, row)
    if worker.mix < 1:
        weigh(worker, sim, row)
    if worker.recorder is not None:
        record(worker, sim, row)
    blend(worker, sim, worker.mix)


cdef void weigh(Worker worker, Simulation sim, float* row) noexcept nogil:
    """With scores, a value is the return from the leaf on."""
    cdef float values[MAX_PLAYERS]
    cdef int player
    worker.leaves.read_values(row, sim.state, values)
    if not sim.scored:
        worker.expectation.weigh(sim, row, values)
        return
    for player in range(sim.start.players):
        sim.returns[player] = sim.state.earnings.returns[player]
        sim.returns[player] += sim.state.earnings.weight * values[player]
    place_returns(sim)
    worker.expectation.take_unshaped(sim)


cdef void blend(Worker worker, Simulation sim, float mix) noexcept nogil:
    """Back up the prediction that was weighed last, with the share `mix` from a playout."""
    sim.played = False
    if mix > 0:
        worker.evaluate(sim)
    worker.expectation.blend(sim, mix)
    worker.back_up(sim)
    worker.failed |= sim.state.failed


cdef void give_priors(
    Worker worker, Simulation sim, Node* node, Ref block, int count, float* row
) noexcept nogil:
    if worker.guide is None:
        worker.ignored_logits |= worker.leaves.has_logits(row)
        return
    cdef Edges edges = edges_in(node_at(worker.tree, block), count)
    cdef float* logs = <float*>worker.guide.logs.data
    cdef float value = row[VALUE]
    cdef int mover = sim.state.player
    if sim.scored:
        value = on_scale(sim, mark_of(sim.state.earnings, mover), mover, value)
    if not worker.leaves.log_priors(row, sim.state, edges.steps, count, logs):
        worker.guide.log_priors(sim.state, edges.steps, count, logs)
    if worker.solver and edges.steps[0] == sim.state.winning_step():
        logs[0] = 0
    if worker.mix == 1:
        # What its moves start from must be on the playouts' scale.
        lock(worker.tree, node)
        value = mean_for(sim, node, mover)
        unlock(worker.tree, node)
    worker.guide.set_priors(&edges, count, logs, value)


cdef void record(Worker worker, Simulation sim, float* row) noexcept nogil:
    """Where ownership is wanted and is not predicted, a playout is run just for that."""
    cdef float* owners = worker.leaves.owners(row)
    if owners != NULL:
        worker.recorder.note_prediction(sim, owners, row[SCORE])
    elif worker.mix == 0:
        sim.line.limit = sim.depth + sim.start.max_playout
        worker.playout.play_out(sim)
        worker.recorder.note_playout(sim)
        sim.line.count = sim.depth


def work_together(list workers, Leaves leaves):
    """Run the workers of several searches to their end, with one batch for a round of them all."""
    cdef Worker worker
    while workers := [worker for worker in workers if worker.opening or worker.claim(now())]:
        for worker in workers:
            gather(worker, now())
            worker.check()
        with nogil:
            leaves.evaluate()
        for worker in workers:
            resume(worker)
            worker.check()
        workers = [each for each in workers if not (<Worker>each).is_finished()]
        PyErr_CheckSignals()
