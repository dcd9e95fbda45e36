from games.base.state cimport Buffer, State
from games.knowledge.planes cimport Planes
from games.knowledge.prior cimport Prior


cdef class PriorInput:
    cdef Prior prior
    cdef Planes planes
    cdef Buffer steps, logs

    cdef void write(self, State state, float* row) noexcept nogil
