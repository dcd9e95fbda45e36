from libc.stdint cimport uint64_t

from engine.methods.evaluator.cache cimport Cache
from engine.methods.evaluator.prior_input cimport PriorInput
from engine.methods.evaluator.turner cimport Turner
from games.base.state cimport Buffer, State, Step
from games.knowledge.planes cimport Planes


cdef class Evaluator:
    cdef readonly object source
    cdef object own_state, plane_array, prior_array
    cdef Planes planes
    cdef PriorInput prior_input
    cdef Turner turner
    cdef Cache cache
    cdef Buffer rows, keys
    cdef float* plane_data
    cdef float* prior_data
    cdef int size, waiting              # the most leaves in a batch, and those in it now
    cdef int area, actions, cells       # the floats of one leaf's planes, logits and ownership
    cdef int width                      # of a row
    cdef readonly long long evaluations

    cdef void make_arrays(self)
    cdef float* row(self, int index) noexcept nogil
    cdef float* add(self, State state) noexcept nogil
    cdef int evaluate(self, list states) except -1
    cdef bint log_priors(
        self, float* row, State state, Step* steps, int count, float* logs
    ) noexcept nogil
