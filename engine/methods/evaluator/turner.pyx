"""Shows a network each leaf under one of the board's symmetries, chosen by the leaf's hash.

A network errs differently on each image of a position. Seen one way, the whole tree shares the
errors; seen in all, the search averages them out.
"""

from libc.math cimport isnan
from libc.string cimport memcpy

from games.knowledge.planes cimport Planes


cdef class Turner:
    """For one thread. It shares the tables of `twin`."""

    def __init__(self, Planes planes, Turner twin):
        self.area, self.actions = planes.count * planes.height * planes.width, planes.actions
        self.spare = Buffer(max(self.area, self.actions), sizeof(float))
        if twin is not None:
            self.count, self.indices = twin.count, twin.indices
            return
        symmetries = planes.symmetries()
        indices = [index for pair in symmetries for part in pair for index in part.tolist()]
        self.count, self.indices = len(symmetries), Buffer(len(indices), sizeof(int))
        for place, index in enumerate(indices):
            (<int*>self.indices.data)[<size_t>place] = index

    cdef int* table(self, uint64_t key) noexcept nogil:
        """Where each float of the planes is taken from, and then each action."""
        return <int*>self.indices.data + (key >> 32) % self.count * (self.area + self.actions)

    cdef void turn(self, uint64_t key, float* planes, float* priors) noexcept nogil:
        """`priors` may be NULL."""
        cdef int* sources = self.table(key)
        gather(planes, sources, self.area, <float*>self.spare.data)
        if priors != NULL:
            gather(priors, sources + self.area, self.actions, <float*>self.spare.data)

    cdef void turn_back(self, uint64_t key, float* by_action, size_t size) noexcept nogil:
        """The logits, or the ownership, whose cells move as their first actions do."""
        cdef int* sources = self.table(key) + self.area
        cdef float* spare = <float*>self.spare.data
        cdef size_t i
        if size and not isnan(by_action[0]):
            memcpy(spare, by_action, size * sizeof(float))
            for i in range(size):
                by_action[sources[i]] = spare[i]


cdef void gather(float* values, int* sources, size_t size, float* spare) noexcept nogil:
    cdef size_t i
    memcpy(spare, values, size * sizeof(float))
    for i in range(size):
        values[i] = spare[sources[i]]
