"""Counts the move sequences of a given length: the standard check of a move generator."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t

from games.state cimport Buffer, State, Step


cdef class Level:
    """The position and the step list at one depth of the walk."""

    cdef State state
    cdef Buffer steps
    cdef Level deeper

    def __cinit__(self, State state):
        self.state = state.copy()
        self.steps = Buffer(state.max_choices, sizeof(Step))

    cdef int64_t count(self, int moves) except -1:
        if moves == 0:
            return 1
        if self.state.over:
            return 0
        PyErr_CheckSignals()
        if self.deeper is None:
            self.deeper = Level(self.state)
        cdef Step* steps = <Step*>self.steps.data
        cdef State child = self.deeper.state
        cdef int64_t leaves = 0
        cdef int i
        for i in range(self.state.legal(steps)):
            child.copy_from(self.state)
            child.play(steps[i])
            if child.failed:
                raise child.error
            leaves += self.deeper.count(moves if child.partial else moves - 1)
        return leaves


def perft(State state, int moves):
    return Level(state).count(moves)
