from engine.methods.reward.base cimport Reward
from engine.simulation.simulation cimport Simulation
from games.base.state cimport Buffer
from games.knowledge.ownership cimport Ownership


cdef class OwnershipRecorder(Reward):
    cdef Reward inner
    cdef Ownership ownership
    cdef Buffer latest, owners, sums, cell_steps
    cdef int steps, cells

    cdef void note_playout(self, Simulation sim) noexcept nogil
    cdef void note_prediction(self, Simulation sim, float* owners, float lead) noexcept nogil
    cdef void note_latest(self, Simulation sim, double margin) noexcept nogil
