# Follows position.pxi in a game that also defines advantage(board), and makes an Evaluator of that.

from games.knowledge.evaluation cimport Evaluator


cdef class Evaluation(Evaluator):
    cdef float advantage(self, State state) noexcept nogil:
        return advantage(&(<Position>state).board)
