# Ownership and the score, in games that end with a count of points.

from games.base.state cimport State


cdef class Ownership:
    cdef double count(self, State end, double* owners) noexcept nogil
