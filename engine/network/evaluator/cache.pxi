"""The latest predictions, by a hash of their planes. Threads share it."""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from games.support.rng cimport scramble
from games.support.sync cimport acquire, release

cdef enum:
    STREAMS = 8


cdef class Cache:
    """The rows are filled in turn, so a short search touches little memory."""

    def __init__(self, size_t capacity, size_t width):
        self.capacity, self.width = capacity, width
        self.mask = (2 << int(capacity).bit_length()) - 1
        self.places = Pages(self.mask + 1, sizeof(uint32_t))
        self.keys = Pages(capacity, sizeof(uint64_t))
        self.rows = Pages(capacity * width, sizeof(float))

    cdef bint find(self, uint64_t key, float* row) noexcept nogil:
        acquire(&self.lock)
        cdef size_t place = (<uint32_t*>self.places.data)[key & self.mask]
        cdef bint found = place < self.stored and (<uint64_t*>self.keys.data)[place] == key
        if found:
            memcpy(row, <float*>self.rows.data + place * self.width, self.width * sizeof(float))
        release(&self.lock)
        return found

    cdef void store(self, uint64_t key, float* row) noexcept nogil:
        acquire(&self.lock)
        cdef size_t place = self.stored % self.capacity
        self.stored += 1
        (<uint32_t*>self.places.data)[key & self.mask] = place
        (<uint64_t*>self.keys.data)[place] = key
        memcpy(<float*>self.rows.data + place * self.width, row, self.width * sizeof(float))
        release(&self.lock)


cdef uint64_t key_of(float* planes, int count) noexcept nogil:
    """Several streams, so that no mixing waits for the one before."""
    cdef uint64_t streams[STREAMS]
    cdef uint64_t words[STREAMS]
    cdef uint64_t key = 0
    cdef uint32_t bits
    cdef Py_ssize_t block, i, blocks = count // (2 * STREAMS)
    for i in range(STREAMS):
        streams[i] = i + 1
    for block in range(blocks):
        memcpy(words, planes + block * 2 * STREAMS, sizeof(words))
        for i in range(STREAMS):
            streams[i] = scramble(streams[i] ^ words[i])
    for i in range(STREAMS):
        key = scramble(key ^ streams[i])
    for i in range(blocks * 2 * STREAMS, count):
        memcpy(&bits, planes + i, sizeof(bits))
        key = scramble(key ^ bits)
    return key
