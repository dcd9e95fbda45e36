"""Playouts that go step by step, and ask a chain of advisors before they fall back on the game."""

from engine.methods.playout.base cimport Policy
from games.base.state cimport NO_STEP, State, append


cdef class Advisor:
    cdef void begin(self, Simulation sim) noexcept nogil:
        """Get ready for a playout from the end of `sim`'s path."""

    cdef bint concludes(self, Simulation sim) noexcept nogil:
        """Whether the playout ends before the game does, with `sim.outcome` filled in."""
        return False

    cdef Step suggest(self, Simulation sim) noexcept nogil:
        """A step that the playout may take in `sim.state`, or NO_STEP."""
        return NO_STEP

    cdef void learn(self, Simulation sim) noexcept nogil:
        """Take note of a finished simulation."""


cdef void begin_all(Advisor advisor, Simulation sim) noexcept nogil:
    if advisor is not None:
        advisor.begin(sim)
        begin_all(advisor.next, sim)


cdef bint any_concludes(Advisor advisor, Simulation sim) noexcept nogil:
    return advisor is not None and (advisor.concludes(sim) or any_concludes(advisor.next, sim))


cdef Step first_suggestion(Advisor advisor, Simulation sim) noexcept nogil:
    if advisor is None:
        return NO_STEP
    cdef Step step = advisor.suggest(sim)
    return step if step != NO_STEP else first_suggestion(advisor.next, sim)


cdef void teach_all(Advisor advisor, Simulation sim) noexcept nogil:
    if advisor is not None:
        advisor.learn(sim)
        teach_all(advisor.next, sim)


cdef class AdvisedPolicy(Policy):
    cdef Advisor first
    cdef Policy fallback

    def __init__(self, Policy fallback, advisors):
        cdef Advisor advisor
        self.fallback = fallback
        for advisor in reversed(advisors):
            advisor.next, self.first = self.first, advisor

    cdef void play_out(self, Simulation sim) noexcept nogil:
        cdef Step step
        begin_all(self.first, sim)
        while not sim.state.over and sim.line.count < sim.line.limit:
            if any_concludes(self.first, sim):
                return
            step = first_suggestion(self.first, sim)
            if step == NO_STEP:
                step = self.fallback.sample(sim)
            append(&sim.line, step, sim.state.player)
            sim.state.play(step)
        sim.state.judge(&sim.outcome)

    cdef void learn(self, Simulation sim) noexcept nogil:
        teach_all(self.first, sim)


cdef class Decisive(Advisor):
    """Win at once, or else stop the opponent from doing so (Teytaud and Teytaud)."""

    def __init__(self, State start):
        pass

    cdef Step suggest(self, Simulation sim) noexcept nogil:
        cdef Step step = sim.state.winning_step()
        return step if step != NO_STEP else sim.state.saving_step(&sim.rng)
