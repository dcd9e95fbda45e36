"""Counts the move sequences of a given length: the standard check of a move generator."""

from libc.stdint cimport int64_t

cdef int CALLS_A_CHECK = 64


cdef class Level:
    """The position and the step list at one depth of the walk."""

    cdef State state
    cdef Buffer steps
    cdef Level deeper
    cdef object check
    cdef int calls

    def __cinit__(self, State state, check):
        self.check = check
        self.state = state.copy()
        self.steps = Buffer(state.max_choices, sizeof(Step))

    cdef int64_t count(self, int moves) except -1:
        if moves == 0:
            return 1
        if self.state.over:
            return 0
        self.calls = (self.calls + 1) % CALLS_A_CHECK
        if self.calls == 0:
            self.check()
        if self.deeper is None:
            self.deeper = Level(self.state, self.check)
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


def perft(State state, int moves, check):
    """`check` is called often, which lets other threads run; it may raise to end the count."""
    return Level(state, check).count(moves)
