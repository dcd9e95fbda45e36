"""A lone player's best simulations. With no roll in it, a line can be played again for certain."""

from libc.math cimport INFINITY

from games.base.state cimport Outcome, State, line_to_list


cdef class BestLines:
    cdef double value                   # the greatest return so far
    cdef readonly dict lines            # by first step: the last record, and its line
    cdef int record                     # how often that has been beaten
    cdef Buffer seen                    # by edge of the root: the last record that it has equalled
    cdef bint lucky, brief

    def __init__(self, State start, bint brief):
        """`brief` is for the simulations' states, once their lines are of no use here."""
        self.value, self.lines, self.brief = -INFINITY, {}, brief
        self.seen = Buffer(start.max_choices, sizeof(int))

    cdef void note(self, Simulation sim) noexcept nogil:
        cdef double value = sim.returns[0] if sim.scored else sim.outcome.rewards[0]
        if self.lucky or sim.depth == 0 or value < self.value:
            return
        cdef int* seen = <int*>self.seen.data + sim.edges[0]
        self.record += value > self.value
        self.value = value
        if seen[0] != self.record:
            seen[0] = self.record
            self.keep(sim)

    cdef void keep(self, Simulation sim) noexcept with gil:
        try:
            line = line_to_list(&sim.line)
            if any([player == CHANCE for player, _ in line]):
                self.lucky, self.lines, sim.state.brief = True, {}, self.brief
            else:
                self.lines[line[0][1]] = self.value, [step for _, step in line]
        except BaseException as error:
            sim.budget.error = error
            sim.budget.halt()


def return_of(State start, list steps):
    """A lone player's, if the steps are legal and end the simulation; otherwise None."""
    cdef State state = start.copy()
    cdef Outcome outcome
    for step in steps:
        if state.over or state.player == CHANCE or not state.allows(step):
            break
        state.play(step)
    if state.failed or not state.over:
        return None
    state.judge(&outcome)
    return state.earnings.returns[0] if state.scored else outcome.rewards[0]
