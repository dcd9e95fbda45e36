# Immediate rewards: what a single step earns, in games that can say.

from games.base.state cimport Line, State, Step, player_of, step_of


cdef class ImmediateReward:
    cdef State state

    cdef ImmediateReward copy(self)
    cdef void copy_from(self, ImmediateReward other) noexcept nogil
    cdef int reward_of(self, Step step) noexcept nogil
    cdef int play(self, Step step) noexcept nogil


cdef inline int replay(ImmediateReward position, ImmediateReward start, Line* line) noexcept nogil:
    """Take a position from the start along a line, and return the first player's lead."""
    cdef int lead = 0, i
    position.copy_from(start)
    for i in range(line.count):
        lead += (1 - 2 * player_of(line.entries[i])) * position.play(step_of(line.entries[i]))
    return lead
