"""Gathers the ownership and the scores of a search's simulations, for analysis."""


from games.base.state cimport State, buffer_of, step_of
from games.knowledge cimport Ownership

Margins = namedtuple("Margins", "playouts total squares")
Owners = namedtuple("Owners", "playouts totals squares")

cdef struct Sums:
    double count, total, squares


cdef class OwnershipRecorder:
    cdef Ownership ownership
    cdef Buffer latest, owners, sums, cell_steps
    cdef int steps, cells

    def __init__(self, State start, Ownership ownership, list cell_steps):
        """`cell_steps` has the step of each cell of the planes, for an evaluator's ownership."""
        self.ownership, self.steps, self.cells = ownership, start.step_space, len(cell_steps)
        self.latest = Buffer(self.steps, sizeof(double))
        # For each first step, a row of totals and a row of squares.
        self.owners = Buffer(2 * self.steps * self.steps, sizeof(double))
        self.sums = Buffer(self.steps, sizeof(Sums))
        self.cell_steps = buffer_of(cell_steps)

    cdef void note_playout(self, Simulation sim) noexcept nogil:
        self.note_latest(sim, self.ownership.count(sim.state, <double*>self.latest.data))

    cdef void note_prediction(self, Simulation sim, float* owners, float lead) noexcept nogil:
        """Both are for the leaf's mover."""
        cdef int sign = 1 - 2 * sim.state.player, cell
        for cell in range(self.cells):
            (<double*>self.latest.data)[(<Step*>self.cell_steps.data)[cell]] = sign * owners[cell]
        self.note_latest(sim, sign * lead)

    cdef void note_latest(self, Simulation sim, double margin) noexcept nogil:
        """Add one simulation's owners and margin to those of its first step."""
        cdef int first = step_of(sim.line.entries[0]), steps = self.steps, step
        cdef Sums* sums = <Sums*>self.sums.data + first
        cdef double* latest = <double*>self.latest.data
        cdef double* row = <double*>self.owners.data + 2 * steps * first
        for step in range(steps):
            row[step] += latest[step]
            row[steps + step] += latest[step] * latest[step]
            latest[step] = 0
        sums.count += 1
        sums.total += margin
        sums.squares += margin * margin

    def owners_after(self, first):
        """By step, the sums of the first player's ownership after one first step, or after any."""
        cdef int steps = self.steps, each, index
        cdef Buffer added = Buffer(2 * steps, sizeof(double))
        cdef double* total = <double*>added.data
        cdef Sums* sums = <Sums*>self.sums.data
        cdef double count = 0
        begin_stale_reads()
        for each in range(steps) if first is None else (first,):
            if sums[each].count:
                count += sums[each].count
                for index in range(2 * steps):
                    total[index] += (<double*>self.owners.data)[2 * steps * each + index]
        end_stale_reads()
        both = [total[index] for index in range(2 * steps)]
        return Owners(count, both[:steps], both[steps:])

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
