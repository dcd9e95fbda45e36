"""A game's planes and one more: who owns each cell at the end of a few playouts.

A small network sees only a few cells around each one, so it takes any long chain for a living one.
Playouts find out whether the chain has eyes, however far apart they are.
"""

from libc.stdint cimport int32_t
from libc.string cimport memset

from games.base.state cimport Line, Outcome
from games.knowledge cimport Ownership, PlayoutPolicy
from games.support.rng cimport Rng

from games.knowledge.catalog import knowledge_of, weights_of
from games.support.errors import InputError

MOST_PLAYOUTS = 1000


cdef class PlayoutPlanes(Planes):
    cdef Planes inner
    cdef PlayoutPolicy policy
    cdef Ownership ownership
    cdef State scratch
    cdef Buffer entries, totals, cell_steps
    cdef int playouts

    def __init__(self, Planes inner, rules, State start, int playouts):
        knowledge = knowledge_of(rules)
        if knowledge.ownership is None or knowledge.playout_policy is None:
            raise InputError(f"{rules.name} has no ownership for playouts to show a network")
        self.inner, self.playouts, self.scratch = inner, playouts, start.copy()
        self.count, self.height, self.width = self.inner.shape
        self.count += 1
        self.actions, self.action_planes = self.inner.actions, self.inner.action_planes
        self.policy, self.ownership = knowledge.playout_policy(), knowledge.ownership()
        self.policy.use(weights_of(rules)[self.policy.groups])
        self.entries = Buffer(start.max_playout, sizeof(int32_t))
        self.totals = Buffer(start.step_space, sizeof(double))
        self.cell_steps = Buffer(self.actions, sizeof(Step))
        cdef State empty = rules.start()
        for step in empty.legal_steps():
            (<Step*>self.cell_steps.data)[self.inner.action(empty, step)] = step

    cdef void write(self, State state, float* planes) noexcept nogil:
        """The other planes seed the playouts, so a position always looks the same."""
        cdef size_t area = self.height * self.width, others = self.inner.count * area, cell
        cdef double* totals = <double*>self.totals.data
        cdef double share = (1 - 2 * state.player) / <double>self.playouts
        cdef Outcome outcome
        cdef Line line
        self.inner.write(state, planes)
        cdef Rng rng = key_of(planes, others)
        memset(totals, 0, state.step_space * sizeof(double))
        for _ in range(self.playouts):
            self.scratch.copy_from(state)
            line = Line(<int32_t*>self.entries.data, 0, state.max_playout)
            self.policy.play_out(self.scratch, &rng, &line, &outcome)
            self.ownership.count(self.scratch, totals)
        for cell in range(area):
            planes[others + cell] = share * totals[(<Step*>self.cell_steps.data)[cell]]

    cdef int action(self, State state, Step step) noexcept nogil:
        return self.inner.action(state, step)

    def symmetries(self):
        """A cell's ownership moves as its first action does."""
        import numpy as np

        area = self.height * self.width
        return [
            (np.concatenate([cells, len(cells) + actions[:area]]), actions)
            for cells, actions in self.inner.symmetries()
        ]
