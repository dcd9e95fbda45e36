"""Selection: which edge a simulation follows out of a node."""

from engine.tree.nodes cimport padded
from games.base.state cimport State


cdef class Selection:
    def __init__(self, State start):
        self.buffer = Buffer(padded(start.max_choices), sizeof(float))
        self.scores = <float*>self.buffer.data

    cdef int choose(self, Simulation sim, Node* node) noexcept nogil:
        """Pick an edge of the path's last node. This takes no lock, so it may see stale figures."""
        return 0

    cdef void learn(self, Simulation sim) noexcept nogil:
        """Update the selection's own arrays from a finished simulation."""
