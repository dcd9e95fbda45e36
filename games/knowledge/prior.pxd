# How likely each step is to be the best, before any is tried.

from games.base.state cimport State, Step
from games.knowledge.move_model cimport MoveModel


cdef class Prior(MoveModel):
    cdef void log_priors(self, State state, Step* steps, int count, float* logs) noexcept nogil
