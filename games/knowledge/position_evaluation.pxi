# Follows position.pxi in a game that defines advantage(board), and makes an Evaluation of that.

from games.knowledge cimport Evaluation


cdef class PositionEvaluation(Evaluation):
    cdef float advantage(self, State state) noexcept nogil:
        return advantage(&(<Position>state).board)
