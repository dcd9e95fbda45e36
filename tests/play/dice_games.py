"""Small games of chance for the front ends' tests."""

import random
from pathlib import Path

import plyout

ROOT = Path(__file__).parents[2]
PIG = f"{ROOT}/examples/pig.py:Pig"
TILES = f"{ROOT}/examples/game_2048.py:Game2048"
SLIPPERY = f"{__file__}:Slippery"
CLAIMS = f"{__file__}:Claims"


class Slippery:
    """A simulator: six steps along a lane, from a random cell. Each earns its cell's number."""

    players, stochastic = 1, True

    def initial_state(self):
        return random.randrange(3), 6

    def player(self, state):
        return 0

    def legal_moves(self, state):
        return ["left", "right"] if state[1] else []

    def next_state(self, state, move):
        stride = random.choice([0, 1, 2]) * (1 if move == "right" else -1)
        return min(max(state[0] + stride, 0), 7), state[1] - 1

    def step_rewards(self, state, move, after):
        return [100 * after[0]]

    def board(self, state):
        return [[int(cell == state[0]) for cell in range(8)]]


class Claims:
    """A player claims a cell, and the dice burn one. Outcomes and moves have the same names."""

    players = 2

    def initial_state(self):
        return (0,) * 8

    def player(self, state):
        return (0, plyout.CHANCE, 1, plyout.CHANCE)[sum(map(bool, state)) % 4]

    def legal_moves(self, state):
        return [cell for cell in range(8) if not state[cell]]

    def next_state(self, state, move):
        return (*state[:move], min(self.player(state) + 1, 3), *state[move + 1 :])

    def rewards(self, state):
        return [sum(10 * (cell % 4) for cell in range(8) if state[cell] == side) for side in (1, 2)]

    def board(self, state):
        return [state[:4], state[4:]]

    def cells(self, state, move):
        assert self.player(state) != plyout.CHANCE
        return [divmod(move, 4)]
