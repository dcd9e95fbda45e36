"""Move-average sampling (Finnsson and Björnsson), ε-greedy."""

from games.base.state cimport CHANCE, NO_STEP, Buffer, State, player_of, step_of
from games.support.rng cimport below, chance

# The mean is kept as its distance below 1, so that zeroed memory rates an untried step as a win.
cdef struct Average:
    double count
    double shortfall


cdef class Mast(Heuristic):
    cdef double eps
    cdef bint shaped
    cdef Buffer table, steps

    def __init__(self, State start, double eps, str rewards):
        self.eps, self.shaped = eps, rewards == "shaped"
        self.table = Buffer(start.players * start.step_space, sizeof(Average))
        self.steps = Buffer(start.max_choices, sizeof(Step))

    cdef Average* averages_of(self, Simulation sim, int player) noexcept nogil:
        return <Average*>self.table.data + player * sim.start.step_space

    cdef Step suggest(self, Simulation sim) noexcept nogil:
        cdef Average* averages = self.averages_of(sim, sim.state.player)
        cdef Step* steps = <Step*>self.steps.data
        cdef double least = 1e300, shortfall
        cdef int ties = 0, i
        if chance(&sim.rng, self.eps):
            return NO_STEP
        for i in range(sim.state.playable(steps)):
            shortfall = averages[steps[i]].shortfall
            if shortfall <= least:
                ties = ties * (shortfall == least) + 1
                least, steps[ties - 1] = shortfall, steps[i]
        return steps[below(&sim.rng, ties)] if ties else NO_STEP

    cdef void learn(self, Simulation sim) noexcept nogil:
        cdef float* rewards = &sim.rewards[0] if self.shaped else &sim.outcome.rewards[0]
        cdef Average* average
        cdef int i, player
        for i in range(sim.line.count):
            player = player_of(sim.line.entries[i])
            if player == CHANCE:
                continue
            average = self.averages_of(sim, player) + step_of(sim.line.entries[i])
            average.count += 1
            average.shortfall += (1 - rewards[player] - average.shortfall) / average.count
