# Positional superko: the hashes of a game's earlier positions.

from libc.stdint cimport uint64_t

from games.base.state cimport Buffer


cdef class PositionSet:
    cdef Buffer buffer
    cdef uint64_t* table
    cdef size_t capacity, count

    cdef bint holds(self, uint64_t position) noexcept nogil
    cdef void add(self, uint64_t position)
    cdef PositionSet copy(self)
