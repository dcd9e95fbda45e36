# A position as a network sees it, and the places of its steps in a policy.

from games.base.state cimport State, Step


cdef class Planes:
    cdef readonly int count, height, width
    cdef readonly int actions           # the length of a policy
    # A policy starts with so many planes of an action a cell. The rest, such as a pass, follow.
    cdef readonly int action_planes

    cdef void write(self, State state, float* planes) noexcept nogil
    cdef int action(self, State state, Step step) noexcept nogil
