"""A weak player's sight: of the steps of the move to be played, only some enter the tree.

With a sight s, it notices one step and a share s of the others, drawn without replacement. If there
is a prior P, the least likely `shunned`·(1 - s) of the steps are left out, and the rest have the
weights 1 + PULL·s·P. A step that stops an immediate win has the weight URGENT. An immediate win is
always taken, and a pass is always considered.
"""

from libc.math cimport expf

from games.base.state cimport NO_STEP
from games.knowledge cimport Prior
from games.support.rng cimport Rng, chance, random_bits

cdef float PULL = 10, URGENT = 5


cdef class Weakening(Pruner):
    cdef Pruner inner
    cdef Prior prior
    cdef double sight, shunned
    cdef Buffer weights

    def __init__(self, State start, Pruner inner, Prior prior, double sight, double shunned):
        self.inner, self.prior, self.sight, self.shunned = inner, prior, sight, shunned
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
            sort_by(weights, steps, count)
            count -= <int>(count * self.shunned * (1 - self.sight))
        for i in range(count):
            weights[i] = 1 if self.prior is None else 1 + PULL * self.sight * expf(weights[i])
            if steps[i] == saving:
                weights[i] = max(weights[i], URGENT)
        noticed = min(noticed, count)
        for i in range(noticed):
            drawn = i + draw(weights + i, count - i, &sim.rng)
            steps[i], steps[drawn] = steps[drawn], steps[i]
            weights[drawn] = weights[i]
        return noticed


cdef void sort_by(float* keys, Step* steps, int count) noexcept nogil:
    """Sort both arrays, highest key first."""
    cdef int i, j
    for i in range(1, count):
        j = i
        while j and keys[j - 1] < keys[j]:
            keys[j - 1], keys[j] = keys[j], keys[j - 1]
            steps[j - 1], steps[j] = steps[j], steps[j - 1]
            j -= 1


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
