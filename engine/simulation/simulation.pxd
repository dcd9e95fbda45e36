# One thread's current simulation: all that the methods read and write.

from engine.simulation.budget cimport Budget
from engine.tree.nodes cimport Node, Tree
from engine.tree.sync cimport CACHE_LINE
from games.base.state cimport MAX_PLAYERS, Buffer, Line, Outcome, State
from games.support.rng cimport Rng

cdef enum:
    MAX_DEPTH = 1024


cdef class Simulation:
    cdef char margin[CACHE_LINE]        # keeps another thread's data off this object's lines
    cdef Tree tree
    cdef Budget budget
    cdef State start                    # the root's position
    cdef State state
    cdef Rng rng
    cdef double progress                # the share of the budget spent before this simulation
    cdef double weight
    cdef Line line                      # the steps in the tree, then those of the playout
    cdef Outcome outcome
    cdef double chance                  # of that outcome: 1, unless an evaluator foretells it
    cdef float rewards[MAX_PLAYERS]     # after shaping
    cdef Buffer entries
    cdef int depth
    cdef Node* nodes[MAX_DEPTH + 1]     # the path, from the root at 0 to the leaf at `depth`
    cdef int edges[MAX_DEPTH]           # edges[i] leads from nodes[i] to nodes[i + 1]
