"""Gathers the ownership and the scores of a search's simulations, for analysis."""

from collections import namedtuple

from engine.methods.reward.base cimport Reward
from engine.simulation.simulation cimport Simulation
from engine.tree.sync cimport begin_stale_reads, end_stale_reads
from games.base.state cimport Buffer, State, Step, step_of
from games.knowledge.ownership cimport Ownership

Margins = namedtuple("Margins", "playouts total squares")

cdef struct Sums:
    double count, total, squares


cdef class OwnershipRecorder(Reward):
    """Stands in front of a thread's reward, which is where a finished playout can be seen."""

    cdef Reward inner
    cdef Ownership ownership
    cdef Buffer owners, sums
    cdef int steps

    def __init__(self, State start, Reward inner, Ownership ownership):
        self.inner, self.horizon, self.ownership = inner, inner.horizon, ownership
        self.steps = start.step_space
        self.owners = Buffer(self.steps, sizeof(double))
        self.sums = Buffer(self.steps, sizeof(Sums))

    cdef void shape(self, Simulation sim) noexcept nogil:
        cdef double margin = self.ownership.count(sim.state, <double*>self.owners.data)
        cdef Sums* sums = <Sums*>self.sums.data + step_of(sim.line.entries[0])
        sums.count += 1
        sums.total += margin
        sums.squares += margin * margin
        self.inner.shape(sim)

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
