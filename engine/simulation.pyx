"""The working memory of one thread."""

from libc.stdint cimport int32_t, uint64_t

from games.rng cimport scramble


cdef class Simulation:
    def __cinit__(self, Tree tree, State start, uint64_t seed):
        self.tree = tree
        self.start = start
        self.state = start.copy()
        self.rng = scramble(seed)
        self.entries = Buffer(MAX_DEPTH + start.max_playout, sizeof(int32_t))
        self.line.entries = <int32_t*>self.entries.data
