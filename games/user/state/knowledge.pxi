"""The compiled interfaces over a user's planes, actions and evaluation. Each call takes the GIL,
and a fault waits in the state's `error`."""

from libc.math cimport atanh
from libc.string cimport memcpy

from games.knowledge cimport Evaluation, Planes
from games.knowledge.painting cimport wipe
from games.support.arrays cimport floats_of

# A value of ±1 would be an infinite advantage.
cdef double SUREST = 1 - 1e-7


cdef class UserPlanes(Planes):
    cdef object encoding
    cdef UserState some_state

    def __init__(self, UserState state not None):
        # Imported here, because the protocols start faster without numpy.
        from games.user.encoding import Encoding

        self.encoding, self.some_state = Encoding(state.adapter), state
        self.count, self.height, self.width = self.encoding.shape
        self.actions, self.action_planes = self.encoding.actions, self.encoding.action_planes

    cdef void copy_to(self, State state, float* planes):
        cdef size_t size = self.count * self.height * self.width
        given = self.of(state)
        memcpy(planes, floats_of(given, size), size * sizeof(float))

    cdef void write(self, State state, float* planes) noexcept nogil:
        if not self.count:
            return
        with gil:
            try:
                self.copy_to(state, planes)
            except BaseException as error:
                wipe(self, planes)
                (<UserState>state).fail(error)

    cdef int action(self, State state, Step step) noexcept nogil:
        with gil:
            try:
                return self.action_of(state, step)
            except BaseException as error:
                (<UserState>state).fail(error)
                return 0

    def of(self, UserState state not None):
        return self.encoding.planes(state.situation)

    def action_of(self, UserState state not None, Step step):
        return self.encoding.action(state.situation, step)

    def symmetries(self):
        from games.user.symmetries import symmetries_of

        adapter, kind = self.some_state.adapter, type(self.some_state)
        adapter.symmetries = adapter.symmetries or symmetries_of(adapter.game, self, kind(adapter))
        return [(cells.copy(), actions.copy()) for cells, actions in adapter.symmetries]


cdef class UserEvaluation(Evaluation):
    cdef float advantage(self, State state) noexcept nogil:
        with gil:
            try:
                return self.advantage_in(state)
            except BaseException as error:
                (<UserState>state).fail(error)
                return 0

    def advantage_in(self, UserState state not None):
        return advantage_of(state.adapter.evaluate(state.situation))


cdef inline float advantage_of(double value) noexcept nogil:
    return atanh(max(-SUREST, min(value, SUREST)))
