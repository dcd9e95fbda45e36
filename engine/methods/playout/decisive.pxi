"""Decisive moves (Teytaud and Teytaud): win at once, or else stop the opponent from doing so."""

from games.base.state cimport NO_STEP, State


cdef class Decisive(Heuristic):
    def __init__(self, State start):
        pass

    cdef Step suggest(self, Simulation sim) noexcept nogil:
        cdef Step step = sim.state.winning_step()
        return step if step != NO_STEP else sim.state.saving_step(&sim.rng)
