from libc.stdint cimport uint64_t

from games.base.state cimport Buffer


cdef class Turner:
    cdef Buffer indices, spare
    cdef size_t count, area, actions    # symmetries, and the floats of a leaf's planes and logits

    cdef int* table(self, uint64_t key) noexcept nogil
    cdef void turn(self, uint64_t key, float* planes, float* priors) noexcept nogil
    cdef void turn_back(self, uint64_t key, float* by_action, size_t size) noexcept nogil
