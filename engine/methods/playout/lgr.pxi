"""Last good reply, with forgetting (Drake; Baier and Drake)."""

from libc.stdint cimport int32_t

from games.base.state cimport CHANCE, NO_STEP, NO_WINNER, Buffer, State, player_of, step_of


cdef inline bint has_lost(Simulation sim, int player) noexcept nogil:
    if sim.scored:
        return sim.results[player] < 0
    return sim.outcome.rewards[player] < sim.outcome.rewards[sim.outcome.winner]


cdef class LastGoodReply(Heuristic):
    cdef Buffer buffer
    cdef int32_t* replies       # by player and the step before: the reply + 1, so that 0 is none

    def __init__(self, State start):
        self.buffer = Buffer(start.players * start.step_space, sizeof(int32_t))
        self.replies = <int32_t*>self.buffer.data

    cdef int32_t* reply_to(self, Simulation sim, int player, int index) noexcept nogil:
        """To the players' last step, up to that index."""
        while player_of(sim.line.entries[index]) == CHANCE:
            index -= 1
        return self.replies + player * sim.start.step_space + step_of(sim.line.entries[index])

    cdef Step suggest(self, Simulation sim) noexcept nogil:
        if sim.line.count == 0:
            return NO_STEP
        cdef Step step = self.reply_to(sim, sim.state.player, sim.line.count - 1)[0] - 1
        return step if step != NO_STEP and sim.state.allows(step) else NO_STEP

    cdef void learn(self, Simulation sim) noexcept nogil:
        cdef int i, player
        cdef int32_t* reply
        cdef Step step
        if sim.outcome.winner == NO_WINNER:
            return
        for i in range(1, sim.line.count):
            step, player = step_of(sim.line.entries[i]), player_of(sim.line.entries[i])
            if player == CHANCE:
                continue
            reply = self.reply_to(sim, player, i - 1)
            if has_lost(sim, player):
                reply[0] = 0 if reply[0] == step + 1 else reply[0]
            elif step != sim.start.pass_step:
                reply[0] = step + 1
