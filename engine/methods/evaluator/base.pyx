"""One thread's batch of leaves: their planes going in, and their predictions coming out."""

import sys

from libc.math cimport INFINITY, NAN, expf, isnan, logf
from libc.string cimport memcpy

from engine.methods.evaluator.cache cimport key_of
from engine.methods.evaluator.prediction cimport LOGITS, read_predictions
from games.support.arrays cimport floats_of

from engine.methods.evaluator.batch import Batch
from engine.methods.evaluator.prediction import fields_of, row_width
from games.knowledge.catalog import knowledge_of
from games.support.errors import InputError

cdef float LOWEST_LOG = -50


cdef class Evaluator:
    def __init__(self, source, rules, State start, bint with_ownership, Evaluator twin=None):
        """It shares the cache of `twin`, another thread's or an earlier search's."""
        knowledge = knowledge_of(rules)
        self.source, self.size, self.own_state = source, source.batch, knowledge.own_state
        if knowledge.planes is not None:
            self.planes = source.inputs.planes(rules, start)
            self.area = self.planes.count * self.planes.height * self.planes.width
            self.actions = self.planes.actions
            self.cells = self.planes.height * self.planes.width * with_ownership
        self.width = row_width(self.actions, self.cells)
        self.rows = Buffer(self.size * self.width, sizeof(float))
        self.keys = Buffer(self.size, sizeof(uint64_t))
        if source.inputs.priors:
            self.prior_input = PriorInput(rules, start)
        if source.symmetries:
            self.turner = Turner(self.planes, None if twin is None else twin.turner)
        if source.cache and self.area:
            self.cache = Cache(source.cache, self.width) if twin is None else twin.cache
        self.make_arrays()

    cdef void make_arrays(self):
        import numpy as np

        if self.area:
            self.plane_array = np.zeros((self.size, *self.planes.shape), np.float32)
            self.plane_data = floats_of(self.plane_array, self.size * self.area)
        if self.prior_input is not None:
            self.prior_array = np.zeros((self.size, self.actions), np.float32)
            self.prior_data = floats_of(self.prior_array, self.size * self.actions)

    cdef float* row(self, int index) noexcept nogil:
        return <float*>self.rows.data + <size_t>index * self.width

    cdef float* add(self, State state) noexcept nogil:
        """A leaf's prediction if it is in the cache; otherwise the leaf joins the batch."""
        cdef size_t index = self.waiting
        cdef uint64_t* key = <uint64_t*>self.keys.data + index
        cdef float* planes = self.plane_data + index * self.area
        cdef float* priors = NULL
        if self.area:
            self.planes.write(state, planes)
        if self.cache is not None or self.turner is not None:
            key[0] = key_of(planes, self.area)
        if self.cache is not None and self.cache.find(key[0], self.row(index)):
            return self.row(index)
        if self.prior_input is not None:
            priors = self.prior_data + index * self.actions
            self.prior_input.write(state, priors)
        if self.turner is not None:
            self.turner.turn(key[0], planes, priors)
        self.waiting += 1
        return NULL

    cdef int evaluate(self, list states) except -1:
        """Fill the rows of the leaves in the batch, and empty it."""
        cdef int count = self.waiting, index
        cdef uint64_t* keys = <uint64_t*>self.keys.data
        self.waiting, holders = 0, sys.getrefcount(self.plane_array)
        batch = Batch(
            count,
            None if self.plane_array is None else self.plane_array[:count],
            None if self.prior_array is None else self.prior_array[:count],
            self.own_state and [self.own_state(state) for state in states[:count]],
        )
        try:
            answer = self.source.function(batch)
            read_predictions(answer, self.row(0), count, self.width, self.actions, self.cells)
        except InputError as error:
            raise InputError(f"{self.source.name}: {error}") from error.__cause__
        self.evaluations += count
        for index in range(count if self.turner is not None else 0):
            self.turner.turn_back(keys[index], self.row(index) + LOGITS, self.actions)
            self.turner.turn_back(keys[index], self.row(index) + LOGITS + self.actions, self.cells)
        if batch._states_were_read:
            self.cache = None           # the planes may not tell those states apart
        for index in range(count if self.cache is not None else 0):
            self.cache.store(keys[index], self.row(index))
        del batch, answer
        if self.area and sys.getrefcount(self.plane_array) > holders:
            self.make_arrays()          # the function has kept its planes, which must not change
        return 0

    cdef bint log_priors(
        self, float* row, State state, Step* steps, int count, float* logs
    ) noexcept nogil:
        """The log softmax of some steps' logits; False if the prediction has none."""
        cdef float best, total = 0
        cdef int i
        if not self.actions or isnan(row[LOGITS]):
            return False
        for i in range(count):
            logs[i] = row[LOGITS + self.planes.action(state, steps[i])]
        best = logs[0]
        for i in range(count):
            best = max(best, logs[i])
        for i in range(count):
            logs[i] = max(logs[i] - best, LOWEST_LOG)
            total += expf(logs[i])
        for i in range(count):
            logs[i] -= logf(total)
        return True

    def predict(self, list states):
        """Outside a search, with no cache and no symmetries: the planes and priors that went in,
        and the FIELDS that came out. Logits are those of a softmax over the legal steps."""
        import numpy as np

        cdef State state = states[0]
        cdef Buffer listed = Buffer(state.max_choices, sizeof(Step))
        cdef Buffer shares = Buffer(state.max_choices, sizeof(float))
        cdef Step* steps = <Step*>listed.data
        cdef float* logs = <float*>shares.data
        cdef int leaves = len(states), index, count, i
        cdef float* row
        cdef bint known
        if leaves > self.size or self.cache is not None or self.turner is not None:
            raise ValueError("it takes one batch, as it stands")
        for state in states:
            self.add(state)
        planes, priors = self.plane_array[:leaves].copy(), np.empty((leaves, 0), np.float32)
        if self.prior_input is not None:
            priors = self.prior_array[:leaves].copy()
        self.evaluate(states)
        for index, state in enumerate(states):
            row, count = self.row(index), state.legal(steps)
            known = self.log_priors(row, state, steps, count, logs)
            for i in range(self.actions):
                row[LOGITS + i] = -INFINITY
            for i in range(count):
                row[LOGITS + self.planes.action(state, steps[i])] = logs[i] if known else NAN
            if state.failed:
                raise state.error
        rows = np.empty((leaves, self.width), np.float32)
        memcpy(floats_of(rows, rows.size), self.row(0), rows.nbytes)
        return planes, priors, *fields_of(rows, self.actions)
