# A learned playout policy: a model whose features are cheap enough for every move of a playout.

from games.base.state cimport Line, Outcome, State, Step
from games.knowledge.move_model cimport MoveModel
from games.support.rng cimport Rng


cdef class PlayoutPolicy(MoveModel):
    cdef Step sample(self, State state, Rng* rng) noexcept nogil
    cdef void play_out(self, State state, Rng* rng, Line* line, Outcome* outcome) noexcept nogil
