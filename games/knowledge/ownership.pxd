# Ownership and the score, in games that end with a count of points.

from games.base.state cimport State


cdef class Surveyor:
    cdef double survey(self, State end, double* owners) noexcept nogil
