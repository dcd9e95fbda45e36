# A learned playout policy: an expert whose features are cheap enough for every move of a playout.

from games.knowledge.move_model cimport Expert
from games.base.rng cimport Rng
from games.base.state cimport Line, Outcome, State, Step


cdef class Reflex(Expert):
    cdef Step sample(self, State state, Rng* rng) noexcept nogil
    cdef void play_out(self, State state, Rng* rng, Line* line, Outcome* outcome) noexcept nogil
