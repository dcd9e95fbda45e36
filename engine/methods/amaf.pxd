# All-moves-as-first statistics: for each edge, the simulations through its node in which the
# node's mover was the first to take that step, there or at any later time.

from libc.stdint cimport uint32_t

from engine.simulation cimport Simulation
from engine.tree cimport Edges
from games.state cimport Buffer

cdef enum:
    AMAF_COLUMNS = 2


cdef inline float* amaf_means(Edges* edges) noexcept nogil:
    return edges.extra


cdef inline float* amaf_counts(Edges* edges) noexcept nogil:
    return edges.extra + edges.width


cdef class Amaf:
    cdef Buffer takers_buffer, found_buffer
    cdef uint32_t* takers       # by step: `stamp` + whoever took it first
    cdef uint32_t* found        # the same by edge, for one node
    cdef uint32_t stamp         # new for each simulation, so that `takers` is never cleared

    cdef void learn(self, Simulation sim) noexcept nogil
