"""A weak player's sight: of the steps of the move to be played, only some enter the tree.

They are drawn without replacement. A step's weight is 1 + OBVIOUS·P, where P is its prior, or 1 if
it stops an immediate win. An immediate win is always taken, and a pass is always considered.
"""

from libc.math cimport expf

from engine.methods.prune.base cimport Pruner
from engine.simulation.simulation cimport Simulation
from games.base.rng cimport Rng, chance, random_bits
from games.base.state cimport NO_STEP, Buffer, State, Step
from games.knowledge.prior cimport Prior

cdef float OBVIOUS = 4


cdef class Overlooking(Pruner):
    cdef Pruner inner
    cdef Prior prior
    cdef double sight
    cdef Buffer weights

    def __init__(self, State start, Pruner inner, Prior prior, double sight):
        self.inner, self.prior, self.sight = inner, prior, sight
        self.weights = Buffer(start.max_choices, sizeof(float))

    cdef int keep(self, Simulation sim, Step* steps, int count) noexcept nogil:
        count = self.inner.keep(sim, steps, count)
        if sim.state.ply != sim.start.ply:
            return count
        cdef Step winning = sim.state.winning_step()
        if winning != NO_STEP:
            steps[0] = winning
            return 1
        cdef int passes = 0, i
        for i in range(count):
            if steps[i] == sim.state.pass_step:
                steps[0], steps[i], passes = steps[i], steps[0], 1
        if count - passes < 2:
            return count
        return passes + self.notice(sim, steps + passes, count - passes)

    cdef int notice(self, Simulation sim, Step* steps, int count) noexcept nogil:
        """Move one step, and a share of the others, to the front. Return how many they are."""
        cdef float* weights = <float*>self.weights.data
        cdef Step saving = sim.state.saving_step(&sim.rng)
        cdef double others = self.sight * (count - 1)
        cdef int noticed = 1 + <int>others + chance(&sim.rng, others - <int>others), i, drawn
        if self.prior is not None:
            self.prior.log_priors(sim.state, steps, count, weights)
        for i in range(count):
            weights[i] = 1 if self.prior is None else 1 + OBVIOUS * expf(weights[i])
            if steps[i] == saving:
                weights[i] = 1 + OBVIOUS
        for i in range(noticed):
            drawn = i + draw(weights + i, count - i, &sim.rng)
            steps[i], steps[drawn] = steps[drawn], steps[i]
            weights[drawn] = weights[i]
        return noticed


cdef int draw(float* weights, int count, Rng* rng) noexcept nogil:
    cdef double left = 0
    cdef int i
    for i in range(count):
        left += weights[i]
    left *= (random_bits(rng) >> 32) / 4294967296.0
    for i in range(count - 1):
        left -= weights[i]
        if left < 0:
            return i
    return count - 1
