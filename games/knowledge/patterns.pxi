"""Finds the features of the patterns around a point.

A large pattern is hashed as Zobrist did, with a random key for each content of each cell. The keys
are added up once for each symmetry of the board, two to a word, and the least sum counts. So a
pattern that is turned or mirrored has the same hash. Files of weights depend on these keys.
"""

from libc.stdint cimport uint32_t

from games.support.rng cimport scramble

from games.knowledge.features import HASH_BITS

cdef uint32_t GOLDEN = 0x9E3779B1u
# So few that the sum of 64 keys stays in its half of a word.
cdef int KEY_BITS = 26


cdef inline void match_small(Matcher self, uint8_t* centre, int32_t* features) noexcept nogil:
    cdef Pattern* pattern
    cdef int index, cell, code
    for index in range(self.small):
        pattern, code = &self.patterns[index], 0
        for cell in range(pattern.first, pattern.end):
            code = code * pattern.radix + (centre[self.offsets[cell]] & COLOUR)
        features[index] = code


cdef inline void match_large(Matcher self, uint8_t* centre, int32_t* features) noexcept nogil:
    cdef uint64_t sums[PAIRS]
    cdef uint64_t* keys
    cdef uint32_t least
    cdef Pattern* pattern
    cdef int index, cell, pair
    for pair in range(PAIRS):
        sums[pair] = 0
    for index in range(self.small, self.count):
        pattern, least = &self.patterns[index], 0xFFFFFFFFu
        for pair in range(PAIRS):
            sums[pair] *= pattern.grows
        for cell in range(pattern.first, pattern.end):
            keys = self.keys[cell][centre[self.offsets[cell]]]
            for pair in range(PAIRS):
                sums[pair] += keys[pair]
        for pair in range(PAIRS):
            least = min(least, <uint32_t>sums[pair], <uint32_t>(sums[pair] >> 32))
        features[index] = least * GOLDEN >> (32 - self.hash_bits)


cdef class Matcher:
    """It never changes once it is made, so threads share one."""

    def __init__(self, tuple groups):
        cdef int cell = 0
        patterns = [group for group in groups if group.cells]
        self.key_buffer = Buffer(MAX_PATTERN_CELLS, sizeof(Keys))
        self.keys, self.hash_bits = <Keys*>self.key_buffer.data, HASH_BITS
        self.count, self.small = len(patterns), sum([not group.is_hashed for group in patterns])
        for index, group in enumerate(patterns):
            own = group.cells[group.inner:]
            self.patterns[index] = Pattern(cell, cell + len(own), group.radix, bool(group.inner))
            for x, y in own:
                self.offsets[cell] = y * CANVAS + x
                for lane in range(2 * PAIRS if group.is_hashed else 0):
                    a, b, c, d = group.symmetries[lane % len(group.symmetries)]
                    make_keys(self.keys[cell], lane, a * x + b * y, c * x + d * y, group.radix)
                cell += 1

    cdef void match(self, uint8_t* centre, int32_t* features) noexcept nogil:
        match_small(self, centre, features)
        match_large(self, centre, features)


cdef void make_keys(Keys keys, int lane, int x, int y, int radix) noexcept:
    cdef int content
    cdef uint64_t key
    for content in range(CONTENTS):
        key = scramble(1 + content % radix + CONTENTS * spot(x, y)) >> (64 - KEY_BITS)
        keys[content][lane // 2] |= key << 32 * (lane & 1)
