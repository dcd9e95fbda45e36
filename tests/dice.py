"""Small games with dice and scores. Each can be compiled, as `compiled(Market)()`."""

import random
from functools import cache

import plyout
from tests.pipes import ROOT

PIG = f"{ROOT / 'examples/pig.py'}:Pig"
GAME_2048 = f"{ROOT / 'examples/game_2048.py'}:Game2048"


@cache
def compiled(rules):
    return plyout.compiled(type(rules.__name__, (rules,), {}))


class Market:
    """Each player in turn stakes 0, 1 or 2, and a loaded die then pays or charges for it.

    The state is the turn, the stake or -1, and all the pips so far.
    """

    def __init__(self, players=1, turns=5, sides=3, unit=1.0, discount=0.9):
        self.players, self.turns, self.sides = players, turns, sides
        self.unit, self.discount = unit, discount

    def initial_state(self):
        return 0, -1, 0

    def player(self, state):
        return state[0] % self.players if state[1] < 0 else plyout.CHANCE

    def legal_moves(self, state):
        if state[0] == self.turns:
            return []
        return list(range(3 if state[1] < 0 else self.sides))

    def chances(self, state):
        return [2 * (pip + 1) / self.sides / (self.sides + 1) for pip in range(self.sides)]

    def next_state(self, state, move):
        turn, stake, pips = state
        return (turn, move, pips) if stake < 0 else (turn + 1, -1, pips + move)

    def step_rewards(self, state, move):
        turn, stake, pips = state
        gain = -move if stake < 0 else stake * (move + pips % 3)
        mover = turn % self.players
        return [self.unit * (gain if p == mover else -gain / 4) for p in range(self.players)]

    def rewards(self, state):
        return [self.unit * ((state[2] + player) % 4) for player in range(self.players)]


class Walk:
    """A simulator: a step towards 3 from a random start, with noise, for ever or for some turns."""

    players, stochastic, discount = 1, True, 0.8

    def __init__(self, turns=-1):
        self.turns = turns

    def initial_state(self):
        return random.random(), 0

    def player(self, state):
        return 0

    def legal_moves(self, state):
        return [] if state[1] == self.turns else [-1, 0, 1]

    def next_state(self, state, move):
        return state[0] + move + random.gauss(0, 0.1), state[1] + 1

    def step_rewards(self, state, move, after):
        return [-abs(after[0] - 3)]


class Coins:
    """A simulator's duel: take 1 or 2 of 9 coins, of which one may slip back. The last wins."""

    players, stochastic = 2, True

    def initial_state(self):
        return 9, 0

    def player(self, state):
        return state[1]

    def legal_moves(self, state):
        return list(range(1, min(state[0], 2) + 1))

    def next_state(self, state, move):
        return state[0] - move + int(random.random() < 0.25), 1 - state[1]

    def rewards(self, state):
        return [1, -1] if state[1] else [-1, 1]

    def evaluate(self, state):
        return 0.5 if state[0] % 3 else -0.5


class Maze:
    """One player, no dice, and a score at the end that the moves so far say little about."""

    players = 1

    def __init__(self, salt=0):
        self.salt = salt

    def initial_state(self):
        return 1

    def player(self, state):
        return 0

    def legal_moves(self, state):
        return [0, 1, 2] if state < 3**9 else []

    def next_state(self, state, move):
        return 3 * state + move

    def rewards(self, state):
        return [((state + self.salt) ** 3 % 10007) ** 4 // 10**12]
