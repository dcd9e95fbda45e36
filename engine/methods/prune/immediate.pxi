"""Pruning by a min-max of a game's immediate reward (Hung and Chen)."""

from libc.math cimport INFINITY, fabs
from libc.string cimport memset

from games.base.state cimport CHANCE, MAX_PLAYERS
from games.knowledge cimport ImmediateReward

# What eps is a share of.
cdef enum Scale:
    RANGE, BEST, MOVES


cdef class Lookahead:
    """One level of the min-max: a position, and room for its steps and their values."""

    cdef ImmediateReward position
    cdef Buffer steps, values
    cdef Lookahead deeper

    def __init__(self, ImmediateReward start, int depth):
        self.position = start.copy()
        self.steps = Buffer(start.state.max_choices, sizeof(Step))
        self.values = Buffer(start.state.max_choices, sizeof(double))
        self.deeper = Lookahead(start, depth - 1) if depth > 1 else None

    cdef double value(self, Simulation sim, Step step, double alpha, double beta) noexcept nogil:
        """A step's reward, less an opponent's best value one level down, or plus its own."""
        if self.deeper is None:
            return self.position.reward_of(step)
        self.deeper.position.copy_from(self.position)
        cdef double earned = self.deeper.position.play(step)
        if self.deeper.position.state.player == self.position.state.player:
            return earned + self.deeper.best(sim, alpha - earned, beta - earned)
        return earned - self.deeper.best(sim, earned - beta, earned - alpha)

    cdef double best(self, Simulation sim, double alpha, double beta) noexcept nogil:
        """The best value, or with alpha-beta cut-offs the bound that it passes. A roll ends it."""
        cdef Step* steps = <Step*>self.steps.data
        cdef int i
        if self.position.state.over or self.position.state.player == CHANCE:
            return 0
        if self.deeper is not None and sim.budget.is_spent():
            return 0
        for i in range(self.position.state.candidates(steps)):
            alpha = max(alpha, self.value(sim, steps[i], alpha, beta))
            if alpha >= beta:
                break
        return alpha


cdef inline double least_of_best(double* values, int count, double wanted) noexcept nogil:
    """The highest value that so many reach."""
    cdef double least = INFINITY, next, value
    cdef int found = 0
    while found == 0 or found < wanted:
        next, found = -INFINITY, 0
        for value in values[:count]:
            next = max(next, value) if value < least else next
        least = next
        for value in values[:count]:
            found += value >= least
    return least


cdef class ImmediatePruner(Pruner):
    """Keeps the steps whose value is within eps of the best, on one of three scales."""

    cdef ImmediateReward start
    cdef Lookahead top
    cdef double eps
    cdef Scale scale

    def __init__(self, ImmediateReward start, double eps, str scale, int depth):
        self.start, self.top, self.eps = start, Lookahead(start, depth), eps
        self.scale = {"range": RANGE, "best": BEST, "moves": MOVES}[scale]

    cdef int keep(self, Simulation sim, Step* steps, int count) noexcept nogil:
        cdef double* values = <double*>self.top.values.data
        cdef int kept = 0, i
        cdef double least
        cdef double unused[MAX_PLAYERS]
        memset(unused, 0, sizeof(unused))
        self.top.position.catch_up(self.start, &sim.line, sim.state, unused)
        for i in range(count):
            values[i] = self.top.value(sim, steps[i], -INFINITY, INFINITY)
        if self.top.deeper is not None and sim.budget.is_spent():
            # The lookahead may have been cut short, and then one move's reward has to do.
            for i in range(count):
                values[i] = self.top.position.reward_of(steps[i])
        least = self.least_kept(values, count)
        for i in range(count):
            steps[kept] = steps[i]
            kept += values[i] >= least or self.ends_game(sim, steps[i])
        return kept

    cdef double least_kept(self, double* values, int count) noexcept nogil:
        cdef double best = -INFINITY, worst = INFINITY
        cdef int i
        for i in range(count):
            best, worst = max(best, values[i]), min(worst, values[i])
        if self.scale == MOVES:
            return least_of_best(values, count, self.eps * count - 1e-9)
        # A little more, against rounding.
        return best - (self.eps + 1e-12) * (best - worst if self.scale == RANGE else fabs(best))

    cdef bint ends_game(self, Simulation sim, Step step) noexcept nogil:
        """A pass earns nothing, but one that would end the game must stay a choice."""
        if step != sim.start.pass_step:
            return False
        self.top.position.play(step)
        return self.top.position.state.over
