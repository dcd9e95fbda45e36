"""Gathers the ownership and the scores of a search's simulations, for analysis."""

from collections import namedtuple

from engine.tree.sync cimport begin_stale_reads, end_stale_reads
from games.base.state cimport State, Step, buffer_of, step_of

Margins = namedtuple("Margins", "playouts total squares")

cdef struct Sums:
    double count, total, squares


cdef class OwnershipRecorder(Reward):
    """Stands in front of a thread's reward, which is where a finished playout can be seen."""

    def __init__(self, State start, Reward inner, Ownership ownership, list cell_steps):
        """`cell_steps` has the step of each cell of the planes, for an evaluator's ownership."""
        self.inner, self.horizon, self.ownership = inner, inner.horizon, ownership
        self.steps, self.cells = start.step_space, len(cell_steps)
        self.owners = Buffer(self.steps, sizeof(double))
        self.sums = Buffer(self.steps, sizeof(Sums))
        self.cell_steps = buffer_of(cell_steps)

    cdef void shape(self, Simulation sim) noexcept nogil:
        self.note_playout(sim)
        self.inner.shape(sim)

    cdef void note_playout(self, Simulation sim) noexcept nogil:
        self.note_margin(sim, self.ownership.count(sim.state, <double*>self.owners.data))

    cdef void note_prediction(self, Simulation sim, float* owners, float lead) noexcept nogil:
        """Both are for the leaf's mover."""
        cdef int sign = 1 - 2 * sim.state.player, cell
        for cell in range(self.cells):
            (<double*>self.owners.data)[(<Step*>self.cell_steps.data)[cell]] += sign * owners[cell]
        self.note_margin(sim, sign * lead)

    cdef void note_margin(self, Simulation sim, double margin) noexcept nogil:
        cdef Sums* sums = <Sums*>self.sums.data + step_of(sim.line.entries[0])
        sums.count += 1
        sums.total += margin
        sums.squares += margin * margin

    def owner_totals(self):
        cdef double* owners = <double*>self.owners.data
        begin_stale_reads()
        totals = [owners[step] for step in range(self.steps)]
        end_stale_reads()
        return totals

    def margins(self):
        """By first step, the sums of the first player's margins."""
        cdef Sums* sums = <Sums*>self.sums.data
        cdef Step step
        begin_stale_reads()
        found = {
            step: Margins(sums[step].count, sums[step].total, sums[step].squares)
            for step in range(self.steps)
            if sums[step].count
        }
        end_stale_reads()
        return found
