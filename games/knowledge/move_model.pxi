"""The base class of the knowledge that is learned as weights.

A step has one *feature* in each *group*, such as the 3×3 pattern around it or its distance from the
last move. Its rating is the sum of their weights, and the softmax of the ratings is its chance: the
Bradley-Terry model of Coulom.
"""

from functools import cache

from games.base.state cimport buffer_of

from games.knowledge.features import SLOT_BITS

matcher_of = cache(Matcher)


cdef class MoveModel:
    def __init__(self, tuple groups):
        """The small patterns come first, and then the large ones."""
        self.groups, self.width, self.matcher = groups, len(groups), matcher_of(groups)
        self.slot_bits, start = SLOT_BITS, 0
        for index, group in enumerate(groups):
            self.starts[index], start = start, start + group.size

    def use(self, bytes weights):
        """Take each group's bytes of weights, which `rate` needs."""
        if len(weights) != sum(group.size for group in self.groups):
            raise ValueError("the weights do not fit the features")
        self.weights, self.table = weights, <int8_t*><char*>weights

    cdef void look(self, State state) noexcept nogil:
        """Prepare to describe the steps of a position, and paint it on the canvas."""

    cdef void describe(self, State state, Step step, int32_t* features) noexcept nogil:
        """Write a legal step's feature in each group."""

    cdef void rate(self, State state, Step* steps, int count, float* logits) noexcept nogil:
        cdef int32_t features[MAX_GROUPS]
        cdef int small = self.matcher.small, patterns = self.matcher.count, i, group, total, tag
        cdef int8_t* slot
        self.look(state)
        for i in range(count):
            self.describe(state, steps[i], features)
            total = 0
            for group in range(small, patterns):
                tag = features[group] >> self.slot_bits
                slot = self.table + self.starts[group]
                slot += 2 * (features[group] - (tag << self.slot_bits))
                total += slot[1] * (slot[0] == tag)
            for group in range(small):
                total += self.table[self.starts[group] + features[group]]
            for group in range(patterns, self.width):
                total += self.table[self.starts[group] + features[group]]
            logits[i] = total / <float>WEIGHT_SCALE

    def features(self, State state, list steps):
        """For each legal step given, its feature in each group, as the bytes of 32-bit integers."""
        cdef bytearray found = bytearray(len(steps) * self.width * sizeof(int32_t))
        cdef int32_t* row = <int32_t*><char*>found
        self.look(state)
        for step in steps:
            self.describe(state, step, row)
            row += self.width
        return found

    def ratings(self, State state, list steps):
        cdef Buffer given = buffer_of(steps), logits = Buffer(len(steps), sizeof(float))
        if self.weights is None:
            raise ValueError("there are no weights")
        self.rate(state, <Step*>given.data, len(steps), <float*>logits.data)
        return [logit for logit in (<float*>logits.data)[:len(steps)]]


SCALE = WEIGHT_SCALE
