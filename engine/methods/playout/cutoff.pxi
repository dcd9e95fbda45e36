"""Early playout termination (Lorentz): after a few moves, the game's evaluation is the result."""

from libc.math cimport fabsf, tanhf

from games.base.state cimport NO_WINNER, State, declare
from games.knowledge cimport Evaluation


cdef class Cutoff(Heuristic):
    cdef Evaluation evaluation
    cdef int moves, last_ply

    def __init__(self, State start, Evaluation evaluation, int moves):
        self.evaluation, self.moves = evaluation, moves

    cdef void begin(self, Simulation sim) noexcept nogil:
        self.last_ply = sim.state.ply + self.moves

    cdef bint concludes(self, Simulation sim) noexcept nogil:
        if sim.state.ply < self.last_ply or sim.state.partial:
            return False
        cdef int player = sim.state.player
        cdef float reward = tanhf(self.evaluation.advantage(sim.state))
        cdef int leader = NO_WINNER if reward == 0 else player ^ (reward < 0)
        declare(&sim.outcome, leader, sim.state.ply, fabsf(reward))
        sim.outcome.rewards[player], sim.outcome.rewards[player ^ 1] = reward, -reward
        return True
