from libc.stdint cimport int64_t

from engine.methods.backup.base cimport Backup
from engine.methods.playout.base cimport Playout
from engine.methods.prune.base cimport Pruner
from engine.methods.reward.base cimport Reward
from engine.methods.selection.base cimport Selection
from engine.simulation.budget cimport Budget
from engine.simulation.simulation cimport Simulation
from engine.tree.nodes cimport Node, Supply, Tree
from engine.tree.sync cimport CACHE_LINE
from games.base.state cimport Buffer


cdef class Worker:
    cdef char before[CACHE_LINE]
    cdef Simulation sim
    cdef Tree tree
    cdef Node* root
    cdef Budget budget
    cdef Selection selection
    cdef Playout playout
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
    cdef void prepare(self, Simulation sim, int64_t index, double time) noexcept nogil
    cdef void descend(self, Simulation sim) noexcept nogil
    cdef bint expand(self, Simulation sim, Node* node) noexcept nogil
    cdef int list_steps(self, Simulation sim) noexcept nogil
    cdef void evaluate(self, Simulation sim) noexcept nogil
    cdef void back_up(self, Simulation sim) noexcept nogil
    cdef bint work(self, double until) noexcept nogil
    cdef bint is_finished(self) noexcept nogil
