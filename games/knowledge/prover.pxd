# Which steps surely win or lose, long before the game ends.

from libc.stdint cimport uint8_t

from games.base.state cimport State, Step

cdef enum:
    UNKNOWN = 0
    LOSES = 1
    WINS = 2


cdef class Prover:
    cdef int prove(self, State state, Step* steps, int count, uint8_t* verdicts) noexcept nogil
