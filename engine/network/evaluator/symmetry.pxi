"""Shows a network each leaf under one of the board's symmetries, chosen by the leaf's hash.

A network errs differently on each image of a position. Seen one way, the whole tree shares the
errors; seen in all, the search averages them out.
"""

from libc.math cimport isnan
from libc.string cimport memcpy


cdef class Symmetries:
    """It never changes. `spare` is the calling thread's room for a leaf's planes or logits."""

    def __init__(self, Planes planes):
        self.area, self.actions = planes.count * planes.height * planes.width, planes.actions
        symmetries = planes.symmetries()
        indices = [index for pair in symmetries for part in pair for index in part.tolist()]
        self.count, self.indices = len(symmetries), Buffer(len(indices), sizeof(int))
        for place, index in enumerate(indices):
            (<int*>self.indices.data)[<size_t>place] = index

    cdef int* table(self, uint64_t key) noexcept nogil:
        """Where each float of the planes is taken from, and then each action."""
        return <int*>self.indices.data + (key >> 32) % self.count * (self.area + self.actions)

    cdef void turn(self, uint64_t key, float* planes, float* priors, float* spare) noexcept nogil:
        """`priors` may be NULL."""
        cdef int* sources = self.table(key)
        permute(planes, sources, self.area, spare)
        if priors != NULL:
            permute(priors, sources + self.area, self.actions, spare)

    cdef void turn_back(
        self, uint64_t key, float* values, size_t size, float* spare
    ) noexcept nogil:
        """The logits, or the ownership, whose cells move as their first actions do."""
        cdef int* sources = self.table(key) + self.area
        cdef size_t i
        if size and not isnan(values[0]):
            memcpy(spare, values, size * sizeof(float))
            for i in range(size):
                values[sources[i]] = spare[i]


cdef void permute(float* values, int* sources, size_t size, float* spare) noexcept nogil:
    cdef size_t i
    memcpy(spare, values, size * sizeof(float))
    for i in range(size):
        values[i] = spare[sources[i]]
