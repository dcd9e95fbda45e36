from games.base.state cimport Line, State, Step
from games.support.rng cimport Rng


cdef class UserState(State):
    cdef readonly object adapter, situation
    cdef readonly tuple history         # of a real game: the history before, and the last step
    cdef object audit                   # of the searches from that game's position, or None
    cdef tuple trail                    # the steps since, as the audit takes them
    cdef int taken                      # how many of them came after the last `copy_from`
    cdef bint in_playout

    cdef void enter(self, situation)
    cdef void settle(self, situation)
    cdef void fail(self, error) noexcept
    cdef bint is_hurried(self) except -1
    cdef Step win_in(self, situation) except -2
    cdef bint is_safe(self, Step step) except -1
    cdef Step safe_step(self, Rng* rng) except -2
    cdef void play_in_place(self, Rng* rng, Line* line)
    cdef object remembered_after(self, Step step)
