"""Playouts that go step by step, asking a chain of heuristics before the base playout."""

from games.base.state cimport CHANCE, NO_STEP, append


cdef class Heuristic:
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


cdef void begin_all(Heuristic heuristic, Simulation sim) noexcept nogil:
    if heuristic is not None:
        heuristic.begin(sim)
        begin_all(heuristic.next, sim)


cdef bint any_concludes(Heuristic heuristic, Simulation sim) noexcept nogil:
    if heuristic is None:
        return False
    return heuristic.concludes(sim) or any_concludes(heuristic.next, sim)


cdef Step first_suggestion(Heuristic heuristic, Simulation sim) noexcept nogil:
    if heuristic is None:
        return NO_STEP
    cdef Step step = heuristic.suggest(sim)
    return step if step != NO_STEP else first_suggestion(heuristic.next, sim)


cdef void learn_all(Heuristic heuristic, Simulation sim) noexcept nogil:
    if heuristic is not None:
        heuristic.learn(sim)
        learn_all(heuristic.next, sim)


cdef class HeuristicPlayout(Playout):
    cdef Heuristic first
    cdef Playout fallback

    def __init__(self, Playout fallback, heuristics):
        cdef Heuristic heuristic
        self.fallback = fallback
        self.needs_amaf = any([heuristic.needs_amaf for heuristic in heuristics])
        for heuristic in reversed(heuristics):
            heuristic.next, self.first = self.first, heuristic

    cdef void play_out(self, Simulation sim) noexcept nogil:
        cdef Step step
        begin_all(self.first, sim)
        while not sim.state.over and sim.line.count < sim.line.limit:
            step = NO_STEP
            if sim.state.player != CHANCE:
                if any_concludes(self.first, sim):
                    return
                step = first_suggestion(self.first, sim)
            if step == NO_STEP:
                step = self.fallback.sample(sim)
            append(&sim.line, step, sim.state.player)
            sim.state.play(step)
        sim.state.judge(&sim.outcome)

    cdef void learn(self, Simulation sim) noexcept nogil:
        learn_all(self.first, sim)


def chained(units):
    """One playout, from a setting's heuristics and its base playout, which is random by default."""
    heuristics = [unit for unit in units if isinstance(unit, Heuristic)]
    base, *_ = [unit for unit in units if unit not in heuristics] or [Playout(heavy=False)]
    return HeuristicPlayout(base, heuristics) if heuristics else base
