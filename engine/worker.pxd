from libc.stdint cimport int64_t

from engine.budget cimport Budget
from engine.methods.backup cimport Backup
from engine.methods.playout cimport Policy
from engine.methods.prune cimport Pruner
from engine.methods.reward cimport Reward
from engine.methods.selection cimport Selection
from engine.simulation cimport Simulation
from engine.sync cimport CACHE_LINE
from engine.tree cimport Node, Supply, Tree
from games.state cimport Buffer


cdef class Worker:
    cdef char before[CACHE_LINE]
    cdef Simulation sim
    cdef Tree tree
    cdef Node* root
    cdef Budget budget
    cdef Selection selection
    cdef Policy policy
    cdef Reward reward
    cdef Backup backup
    cdef Pruner pruner
    cdef bint solver
    cdef double expand_after
    cdef Buffer steps
    cdef Supply supply
    cdef int max_playout
    cdef int batch, grain               # it claims batch × grain simulations at a time
    cdef int64_t simulations, nodes
    cdef int depth
    cdef char after[CACHE_LINE]

    cdef int simulate(self, int64_t index, int allowed, double time) noexcept nogil
    cdef void prepare(self, int64_t index, double time) noexcept nogil
    cdef void descend(self) noexcept nogil
    cdef bint expand(self, Node* node) noexcept nogil
    cdef void evaluate(self) noexcept nogil
    cdef void back_up(self, Simulation sim) noexcept nogil
    cdef bint work(self, double until) noexcept nogil
