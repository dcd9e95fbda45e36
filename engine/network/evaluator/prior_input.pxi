"""A game's learned prior as a network's second input, which spares it learning the patterns."""

from games.support.arrays cimport floats_of

from games.knowledge.catalog import knowledge_of, weights_of

cdef float LOWEST = -12


cdef class PriorInput:
    def __init__(self, rules, State start):
        knowledge = knowledge_of(rules)
        self.prior, self.planes = knowledge.prior(), knowledge.planes(start)
        self.prior.use(weights_of(rules)[self.prior.groups])
        self.steps = Buffer(start.max_choices, sizeof(Step))
        self.logs = Buffer(start.max_choices, sizeof(float))

    cdef void write(self, State state, float* row) noexcept nogil:
        """The logarithm of each action's prior, and no less than LOWEST."""
        cdef Step* steps = <Step*>self.steps.data
        cdef float* logs = <float*>self.logs.data
        cdef int count = state.candidates(steps), i
        self.prior.log_priors(state, steps, count, logs)
        for i in range(self.planes.actions):
            row[i] = LOWEST
        for i in range(count):
            row[self.planes.action(state, steps[i])] = max(logs[i], LOWEST)

    def of(self, State state):
        import numpy as np

        row = np.empty(self.planes.actions, np.float32)
        self.write(state, floats_of(row, self.planes.actions))
        return row
