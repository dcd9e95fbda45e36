"""A reward applied to whole games, outside any search. A network's value can learn from that."""

from libc.string cimport memcpy

from engine.simulation cimport Budget
from games.base.state cimport NO_WINNER, declare


def shaped_results(Reward reward, State start, endings):
    """Each ending is the first of two players' result, the game's moves and its quality.

    They count as the simulations of one search from `start`. They are shaped twice over, so that
    the first is measured against all the others too. Returns half the first player's lead in each.
    """
    cdef Simulation sim = Simulation(None, Budget(1), start, 0)
    cdef int winner
    sim.progress = 1
    leads = []
    for result, moves, quality in 2 * list(endings):
        winner = NO_WINNER if result == 0 else result < 0
        declare(&sim.outcome, winner, start.ply + moves, quality)
        memcpy(sim.rewards, sim.outcome.rewards, sizeof(sim.rewards))
        reward.shape(sim)
        if sim.budget.error is not None:
            raise sim.budget.error
        leads.append((sim.rewards[0] - sim.rewards[1]) / 2)
    return leads[len(leads) // 2:]
