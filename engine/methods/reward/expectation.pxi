"""What a prediction is worth to each player, under a reward that is defined for finished games.

A value v is a win with the chance (1 + v) / 2, and otherwise one of the others'. The reward shapes
each of those endings, with the predicted quality and length.
"""

from libc.math cimport isnan, lroundf
from libc.string cimport memcpy

from engine.network.evaluator.prediction cimport LENGTH, QUALITY_IF_LOST, QUALITY_IF_WON, VALUE
from games.base.state cimport declare


cdef class Expectation:
    def __init__(self, Reward reward):
        self.reward = reward
        self.reads_quality, self.reads_length, self.reads_moves = [
            part in reward.reads for part in ("quality", "length", "moves")
        ]

    cdef void weigh(self, Simulation sim, float* row, float* values) noexcept nogil:
        cdef int mover = sim.state.player, players = sim.start.players, winner, player
        cdef int others = max(players - 1, 1), ply = sim.state.ply
        cdef float value = row[VALUE], quality = 0, bonus
        cdef bint has_quality = not isnan(row[QUALITY_IF_WON]), has_length = not isnan(row[LENGTH])
        for player in range(players):
            self.shaped[player] = self.unshaped[player] = values[player]
        if self.reads_moves or self.reads_quality > has_quality or self.reads_length > has_length:
            self.left_unshaped = True
            return
        if has_length:
            ply += lroundf(row[LENGTH])
        for winner in range(others + 1):
            sim.chance = (1 + value) / 2 if winner == mover else (1 - value) / (2 * others)
            if has_quality:
                quality = row[QUALITY_IF_WON] if winner == mover else row[QUALITY_IF_LOST]
            declare(&sim.outcome, winner, ply, quality)
            memcpy(sim.rewards, sim.outcome.rewards, sizeof(sim.rewards))
            self.reward.shape(sim)
            for player in range(players):
                bonus = sim.rewards[player] - sim.outcome.rewards[player]
                self.shaped[player] += sim.chance * bonus
        sim.chance = 1

    cdef void take_unshaped(self, Simulation sim) noexcept nogil:
        """Predicted scores, which are the simulation's returns. They foretell no ending."""
        memcpy(self.returns, sim.returns, sizeof(self.returns))
        memcpy(self.shaped, sim.outcome.rewards, sizeof(self.shaped))
        memcpy(self.unshaped, sim.outcome.rewards, sizeof(self.unshaped))
        self.left_unshaped = True

    cdef void blend(self, Simulation sim, float mix) noexcept nogil:
        """Make that the simulation's rewards, but for the share `mix`, which stays a playout's."""
        cdef int player
        for player in range(sim.start.players):
            sim.rewards[player] = mix * sim.rewards[player] + (1 - mix) * self.shaped[player]
            sim.outcome.rewards[player] *= mix
            sim.outcome.rewards[player] += (1 - mix) * self.unshaped[player]
            sim.returns[player] = mix * sim.returns[player] + (1 - mix) * self.returns[player]
