"""The base class of a game's planes and actions."""

from games.support.arrays cimport floats_of


cdef class Planes:
    """Made from any state of a game, for one thread. All is seen from the mover's side."""

    cdef void write(self, State state, float* planes) noexcept nogil:
        """Fill all count × height × width floats."""

    cdef int action(self, State state, Step step) noexcept nogil:
        """A legal step's index in a policy, which no other legal step has."""
        return 0

    @property
    def shape(self):
        return self.count, self.height, self.width

    def of(self, State state):
        import numpy as np

        planes = np.empty(self.shape, np.float32)
        self.write(state, floats_of(planes, planes.size))
        return planes

    def action_of(self, State state, Step step):
        return self.action(state, step)

    def actions_of(self, State state, list steps):
        return [self.action(state, step) for step in steps]

    def step_of(self, State state, int action):
        """The legal step that has this action, or None."""
        cdef Buffer buffer = Buffer(state.max_choices, sizeof(Step))
        cdef Step* steps = <Step*>buffer.data
        cdef int i
        for i in range(0 if state.over else state.legal(steps)):
            if self.action(state, steps[i]) == action:
                return steps[i]
        return None

    def symmetries(self):
        """Pairs of index arrays, the identity first: an equivalent position has the planes
        `planes.ravel()[first]` and the policy `policy[second]`."""
        import numpy as np

        return [(np.arange(self.count * self.height * self.width), np.arange(self.actions))]
