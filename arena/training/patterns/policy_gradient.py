"""Learns a playout's weights by letting it play itself: the policy gradient of Williams.

Each player's weights climb their own expected reward. A penalty on the weights keeps the playouts
varied, so that they do not all repeat one mistake. Each weight's step is divided by its Fisher
information, so a rare pattern learns nearly as fast as a common one.
"""

import math
from random import Random

import numpy as np

from arena.match.progress import counting
from arena.training.patterns.examples import Game, positions_in
from arena.training.patterns.vocabulary import Floats, rounded_off
from games.base.state import State
from games.knowledge import PlayoutPolicy
from games.support.errors import InputError

# Their positions are all kept in memory.
MAX_GAMES = 1000
PLAYOUTS_A_POSITION = 20
POSITIONS_A_STEP = 2500
# A feature settles at a weight of about its gain in reward over this.
TEMPERATURE = 0.0025
# The rate falls in a straight line between these.
FIRST_RATE, LAST_RATE = 0.06, 0.01
LONGEST_STEP = 0.4
# Both are in units of Fisher information, and hold back features that a step has seldom seen.
DECAY, DAMPING = 40.0, 300.0


def open_positions(games: list[Game]) -> list[State]:
    states = [state.copy() for game in games for state, _ in positions_in(game)]
    if not states:
        raise InputError("the games have no moves, and so no position to practise from")
    return states


def train(
    policy: PlayoutPolicy, games: list[Game], playouts: int, seed: int
) -> tuple[bytes, dict[str, float]]:
    """The weights as they are stored, after about so many playouts from the games' positions."""
    rng = Random(seed)
    states = open_positions(rng.sample(games, min(len(games), MAX_GAMES)))
    weights: Floats = np.zeros(sum(group.size for group in policy.groups), np.float32)
    positions = math.ceil(playouts / PLAYOUTS_A_POSITION)
    steps = math.ceil(positions / POSITIONS_A_STEP)
    rates = np.linspace(FIRST_RATE, LAST_RATE, steps, dtype=np.float32)
    for step in counting(steps, "gradient steps"):
        policy.use(rounded_off(weights).tobytes())
        totals = np.zeros((len(weights), 2), np.float32)
        for state in rng.choices(states, k=positions // steps):
            policy.add_gradient(state, PLAYOUTS_A_POSITION, rng.getrandbits(64), totals)
        gradient, information = totals.T
        pull = gradient / TEMPERATURE - (information + DECAY) * weights
        change = rates[step] * pull / (information + DAMPING)
        weights += np.clip(change, -LONGEST_STEP, LONGEST_STEP)
    practised = positions // steps * steps * PLAYOUTS_A_POSITION
    return rounded_off(weights).tobytes(), {"playouts practised": practised}
