from libc.stdint cimport uint8_t, uint64_t

from games.support.pages cimport Pages


cdef class Cache:
    cdef Pages places, keys, rows
    cdef size_t capacity, width, mask, stored
    cdef uint8_t lock

    cdef bint find(self, uint64_t key, float* row) noexcept nogil
    cdef void store(self, uint64_t key, float* row) noexcept nogil


cdef uint64_t key_of(float* planes, int count) noexcept nogil
