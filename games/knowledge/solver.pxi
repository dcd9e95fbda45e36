"""The base class of a solver, for a game of two players with no draws.

Work is counted so that it repeats exactly, in units of about a microsecond.
"""

from libc.math cimport INFINITY


cdef class Solver:
    cpdef double begin(self, State state):
        """Turn to a position, keeping what is known of it. Return the work that a search should
        have done before the solver is worth a share: infinite if it cannot take the position."""
        return INFINITY

    cdef double work_on(self, Step step, double work) noexcept nogil:
        """Go on with a step whose verdict is UNKNOWN, for about so much work; return how much."""
        return work

    cdef int verdict(self, Step step) noexcept nogil:
        """Work on one step may settle others too."""
        return OUT_OF_REACH

    def solve(self, State state, double work, steps=None):
        """Give each step this much work. Return True for those that win, and False for losses."""
        cdef Step step
        if self.begin(state) == INFINITY:
            return {}
        for step in state.candidate_steps() if steps is None else steps:
            if self.verdict(step) == UNKNOWN:
                with nogil:
                    self.work_on(step, work)
        return {
            step: self.verdict(step) == WINS
            for step in state.candidate_steps()
            if self.verdict(step) in (WINS, LOSES)
        }
