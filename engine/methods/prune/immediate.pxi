"""Pruning by a min-max of a two-player game's immediate reward (Hung and Chen)."""

from libc.limits cimport INT_MAX
from libc.stdlib cimport abs

from games.knowledge cimport ImmediateReward, replay

cdef enum:
    UNBOUNDED = INT_MAX // 2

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
        self.values = Buffer(start.state.max_choices, sizeof(int))
        self.deeper = Lookahead(start, depth - 1) if depth > 1 else None

    cdef int value(self, Simulation sim, Step step, int alpha, int beta) noexcept nogil:
        """A step's reward, less the opponent's best value one level down."""
        if self.deeper is None:
            return self.position.reward_of(step)
        self.deeper.position.copy_from(self.position)
        cdef int earned = self.deeper.position.play(step)
        return earned - self.deeper.best(sim, earned - beta, earned - alpha)

    cdef int best(self, Simulation sim, int alpha, int beta) noexcept nogil:
        """The best value, or with alpha-beta cut-offs the bound that it passes."""
        cdef Step* steps = <Step*>self.steps.data
        cdef int i
        if self.position.state.over or (self.deeper is not None and sim.budget.is_spent()):
            return 0
        for i in range(self.position.state.candidates(steps)):
            alpha = max(alpha, self.value(sim, steps[i], alpha, beta))
            if alpha >= beta:
                break
        return alpha


cdef inline int count_from(int* values, int count, int least) noexcept nogil:
    cdef int found = 0, i
    for i in range(count):
        found += values[i] >= least
    return found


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
        cdef int* values = <int*>self.top.values.data
        cdef int kept = 0, i
        cdef double least
        replay(self.top.position, self.start, &sim.line)
        for i in range(count):
            values[i] = self.top.value(sim, steps[i], -UNBOUNDED, UNBOUNDED)
        if self.top.deeper is not None and sim.budget.is_spent():
            # The lookahead may have been cut short, and then one move's reward has to do.
            for i in range(count):
                values[i] = self.top.position.reward_of(steps[i])
        least = self.least_kept(values, count) - 1e-9
        for i in range(count):
            steps[kept] = steps[i]
            kept += values[i] >= least or self.ends_game(sim, steps[i])
        return kept

    cdef double least_kept(self, int* values, int count) noexcept nogil:
        cdef int best = -UNBOUNDED, worst = UNBOUNDED, i
        for i in range(count):
            best, worst = max(best, values[i]), min(worst, values[i])
        if self.scale == RANGE:
            return best - self.eps * (best - worst)
        if self.scale == BEST:
            return best - self.eps * abs(best)
        while count_from(values, count, best) < self.eps * count - 1e-9:
            best -= 1
        return best

    cdef bint ends_game(self, Simulation sim, Step step) noexcept nogil:
        """A pass earns nothing, but one that would end the game must stay a choice."""
        if step != sim.start.pass_step:
            return False
        self.top.position.play(step)
        return self.top.position.state.over
