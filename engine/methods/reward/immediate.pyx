"""The two uses of a two-player game's immediate reward (Hung and Chen): to score, and to prune."""

from libc.limits cimport INT_MAX
from libc.string cimport memcpy

from engine.methods.prune.base cimport Pruner
from engine.methods.reward.base cimport Reward
from engine.simulation.simulation cimport Simulation
from games.knowledge.immediate_reward cimport Scorer
from games.base.state cimport NO_WINNER, Buffer, Outcome, Step, declare, player_of, step_of

cdef enum:
    UNBOUNDED = INT_MAX // 2


cdef int replay(Scorer scorer, Scorer start, Simulation sim) noexcept nogil:
    """Take a scorer along the simulation's line, and return the first player's lead."""
    cdef int lead = 0, i
    scorer.copy_from(start)
    for i in range(sim.line.count):
        lead += (1 - 2 * player_of(sim.line.entries[i])) * scorer.play(step_of(sim.line.entries[i]))
    return lead


cdef class ImmediateReward(Reward):
    """The winner is whoever gathered more since the root."""

    cdef Scorer start, scorer

    def __init__(self, Scorer start, int horizon):
        self.start, self.scorer = start, start.copy()
        self.horizon = horizon

    cdef void shape(self, Simulation sim) noexcept nogil:
        cdef int lead = replay(self.scorer, self.start, sim)
        cdef Outcome gathered
        declare(&gathered, NO_WINNER if lead == 0 else lead < 0, sim.outcome.ply, 0)
        memcpy(sim.rewards, gathered.rewards, sizeof(sim.rewards))
        if self.horizon and not self.scorer.state.over:
            sim.outcome = gathered      # a game that was cut short has no other result


cdef class Lookahead:
    """One level of the min-max: a position, and room for its steps and their values."""

    cdef Scorer scorer
    cdef Buffer steps, values
    cdef Lookahead deeper

    def __init__(self, Scorer start, int depth):
        self.scorer = start.copy()
        self.steps = Buffer(start.state.max_choices, sizeof(Step))
        self.values = Buffer(start.state.max_choices, sizeof(int))
        self.deeper = Lookahead(start, depth - 1) if depth > 1 else None

    cdef int value(self, Simulation sim, Step step, int alpha, int beta) noexcept nogil:
        """A step's reward, less the opponent's best value one level down."""
        if self.deeper is None:
            return self.scorer.worth(step)
        self.deeper.scorer.copy_from(self.scorer)
        cdef int earned = self.deeper.scorer.play(step)
        return earned - self.deeper.best(sim, earned - beta, earned - alpha)

    cdef int best(self, Simulation sim, int alpha, int beta) noexcept nogil:
        """The best value, or with alpha-beta cut-offs the bound that it passes."""
        cdef Step* steps = <Step*>self.steps.data
        cdef int i
        if self.scorer.state.over or (self.deeper is not None and sim.budget.is_spent()):
            return 0
        for i in range(self.scorer.state.candidates(steps)):
            alpha = max(alpha, self.value(sim, steps[i], alpha, beta))
            if alpha >= beta:
                break
        return alpha


cdef class ImmediatePruner(Pruner):
    """Keeps the steps of value ≥ best - eps·(best - worst)."""

    cdef Scorer start
    cdef Lookahead top
    cdef double eps

    def __init__(self, Scorer start, double eps, int depth):
        self.start, self.top, self.eps = start, Lookahead(start, depth), eps

    cdef int keep(self, Simulation sim, Step* steps, int count) noexcept nogil:
        cdef int* values = <int*>self.top.values.data
        cdef int best = -UNBOUNDED, worst = UNBOUNDED, kept = 0, i
        cdef double allowed
        replay(self.top.scorer, self.start, sim)
        for i in range(count):
            values[i] = self.top.value(sim, steps[i], -UNBOUNDED, UNBOUNDED)
        if self.top.deeper is not None and sim.budget.is_spent():
            # The lookahead may have been cut short, and then one move's reward has to do.
            for i in range(count):
                values[i] = self.top.scorer.worth(steps[i])
        for i in range(count):
            best, worst = max(best, values[i]), min(worst, values[i])
        allowed = self.eps * (best - worst) + 1e-9
        for i in range(count):
            steps[kept] = steps[i]
            kept += best - values[i] <= allowed or self.ends_game(sim, steps[i])
        return kept

    cdef bint ends_game(self, Simulation sim, Step step) noexcept nogil:
        """A pass earns nothing, but one that would end the game must stay a choice."""
        if step != sim.start.pass_step:
            return False
        self.top.scorer.play(step)
        return self.top.scorer.state.over
