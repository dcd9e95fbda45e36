"""Quality-based rewards (Pepels, Tak, Lanctot and Winands): r += sign(r)·a·b(λ).

λ says how much better this simulation was than the same winner's earlier ones, in standard
deviations: shorter for the relative bonus, of higher terminal quality for the qualitative one.
"""

from libc.math cimport exp, fabs, sqrt

from engine.methods.reward.base cimport Reward, sign
from engine.simulation.simulation cimport Simulation
from engine.tree.sync cimport CACHE_LINE
from games.base.state cimport MAX_PLAYERS, NO_WINNER, State

# Welford's running mean, and sum of squared deviations.
cdef struct Moments:
    double count, mean, scatter


cdef inline double observe(Moments* moments, double value) noexcept nogil:
    """Add a value, and return its offset from the mean as it was."""
    cdef double offset = value - moments.mean
    moments.count += 1
    moments.mean += offset / moments.count
    moments.scatter += offset * (value - moments.mean)
    return offset


cdef inline double squash(double offset, Moments* moments, double k) noexcept nogil:
    """b(λ) = 2 / (1 + exp(-kλ)) - 1, with λ the offset in sample deviations."""
    cdef double deviation = sqrt(moments.scatter / (moments.count - 1))
    return 2 / (1 + exp(-k * offset / deviation)) - 1


cdef class Bonus(Reward):
    cdef char before[CACHE_LINE]
    cdef double k, a, warmup
    cdef bint auto
    cdef Moments by_winner[MAX_PLAYERS]
    # For a = |Cov(Yʷ, Y) / Var(Y)|, where Yʷ is Y when the searching player won, and else 0.
    cdef Moments every, won
    cdef double co_scatter
    cdef char after[CACHE_LINE]

    def __init__(self, double k, a, double warmup):
        self.k, self.warmup = k, warmup
        self.auto = a == "auto"
        self.a = 0 if self.auto else a

    cdef double measure(self, Simulation sim) noexcept nogil:
        """Y, signed so that more is better. The estimate of `a` does not depend on that sign."""
        return 0

    cdef void shape(self, Simulation sim) noexcept nogil:
        cdef int winner = sim.outcome.winner, player
        if winner == NO_WINNER:
            return
        cdef Moments* moments = &self.by_winner[winner]
        cdef double value = self.measure(sim), bonus
        if sim.progress >= self.warmup and moments.scatter > 0:
            bonus = self.a * squash(value - moments.mean, moments, self.k)
            for player in range(sim.start.players):
                sim.rewards[player] += sign(sim.outcome.rewards[player]) * bonus
        observe(moments, value)
        if self.auto:
            self.estimate_a(value, value if winner == sim.start.player else 0)

    cdef void estimate_a(self, double value, double value_if_won) noexcept nogil:
        cdef double offset = observe(&self.every, value)
        observe(&self.won, value_if_won)
        self.co_scatter += offset * (value_if_won - self.won.mean)
        if self.every.scatter > 0:
            self.a = fabs(self.co_scatter / self.every.scatter)


cdef class RelativeBonus(Bonus):
    def __init__(self, State start, kr, a, warmup):
        super().__init__(kr, a, warmup)

    cdef double measure(self, Simulation sim) noexcept nogil:
        return sim.start.ply - sim.outcome.ply


cdef class QualitativeBonus(Bonus):
    def __init__(self, State start, kq, a, warmup):
        super().__init__(kq, a, warmup)

    cdef double measure(self, Simulation sim) noexcept nogil:
        return sim.outcome.quality
