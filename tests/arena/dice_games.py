"""Small games with dice, scores, and other numbers of players than two."""

import random

import numpy as np

import plyout


class Bet:
    """One player takes 3 points, or what a loaded die shows: 4.5 on average."""

    players = 1

    def initial_state(self):
        return "choice"

    def player(self, state):
        return plyout.CHANCE if state == "roll" else 0

    def legal_moves(self, state):
        return {"choice": ["take", "roll"], "roll": [0, 6]}.get(state, [])

    def chances(self, state):
        return [0.25, 0.75]

    def next_state(self, state, move):
        return 3 if move == "take" else move

    def rewards(self, state):
        return [state]


class Drift:
    """A simulator that starts at random and never ends. A step earns the place that it reaches."""

    players, stochastic, discount = 1, True, 0.5

    def initial_state(self):
        return random.random()

    def player(self, state):
        return 0

    def legal_moves(self, state):
        return [-1, 1]

    def next_state(self, state, move):
        return state + move + random.random()

    def step_rewards(self, state, move, after):
        return [after]


class Purse:
    """Each player in turn takes 1 or 2 coins, and the first gets `bonus` more."""

    def __init__(self, players=3, turns=3, bonus=0):
        self.players, self.turns, self.bonus = players, turns, bonus

    def initial_state(self):
        return 0

    def player(self, state):
        return state % self.players

    def legal_moves(self, state):
        return [] if state == self.turns else [1, 2]

    def next_state(self, state, move):
        return state + 1

    def step_rewards(self, state, move):
        mover = self.player(state)
        return [(move + self.bonus * (p == 0)) * (p == mover) for p in range(self.players)]


class DiceNim:
    """Roll, and take at most so many stones. The last one wins. The roll is 0 while it is due."""

    players, actions = 2, 3

    def initial_state(self):
        return 7, 0, 0

    def player(self, state):
        return state[1] if state[2] else plyout.CHANCE

    def legal_moves(self, state):
        stones, _, roll = state
        return list(range(1, (min(roll, stones) if roll else 3 * bool(stones)) + 1))

    def next_state(self, state, move):
        stones, mover, roll = state
        return (stones - move, 1 - mover, 0) if roll else (stones, mover, move)

    def rewards(self, state):
        return [1, -1] if state[1] else [-1, 1]

    def planes(self, state):
        planes = np.zeros((2, 1, 8), np.float32)
        planes[0, 0, state[0]] = planes[1, 0, state[2]] = 1
        return planes

    def action(self, state, move):
        return move - 1


class SampledNim(DiceNim):
    """The same, as a simulator."""

    stochastic = True

    def initial_state(self):
        return 7, 0, random.randint(1, 3)

    def player(self, state):
        return state[1]

    def next_state(self, state, move):
        return state[0] - move, 1 - state[1], random.randint(1, 3)


class ScoredNim(DiceNim):
    def rewards(self, state):
        return [5, 0] if state[1] else [0, 5]
