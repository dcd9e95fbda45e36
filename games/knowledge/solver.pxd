# A search for certain results, which is given its work in small turns.

from games.base.state cimport State, Step

cdef enum:
    OUT_OF_REACH = 3            # a verdict besides the prover's: no work will settle this step


cdef class Solver:
    cpdef double begin(self, State state)
    cdef double work_on(self, Step step, double work) noexcept nogil
    cdef int verdict(self, Step step) noexcept nogil
