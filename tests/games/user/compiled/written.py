"""Rules as people write them. Between them, they have each idiom that is rewritten for numba."""

import copy
import functools
import itertools
import math
from enum import IntEnum
from typing import ClassVar, NamedTuple

import numpy as np

import plyout

LINES = [(0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7), (2, 5, 8), (0, 4, 8), (2, 4, 6)]


@plyout.compiled
class TicTacToe:
    """A tuple for a board, a helper that may return None, and 0 for a loss."""

    players = 2

    def initial_state(self):
        return (0,) * 9, 0

    def player(self, state):
        return state[1]

    def winner(self, board):
        for a, b, c in LINES:
            if board[a] != 0 and board[a] == board[b] == board[c]:
                return board[a]
        return None

    def legal_moves(self, state):
        if self.winner(state[0]) is not None:
            return []
        return [cell for cell, mark in enumerate(state[0]) if mark == 0]

    def next_state(self, state, move):
        board, player = state
        return board[:move] + (player + 1,) + board[move + 1 :], player ^ 1  # noqa: RUF005

    def rewards(self, state):
        if (winner := self.winner(state[0])) is None:
            return 0.5, 0.5
        return [1, 0] if winner == 1 else [0, 1]


class Position(NamedTuple):
    board: np.ndarray
    turn: int
    done: bool = False


class Stone(IntEnum):
    NONE, BLACK, WHITE = range(3)


@plyout.compiled
class Hex:
    """A named tuple, an enum, a property, a generator, a ragged table, a set and a text option."""

    players = 2
    STEPS = (-1, 0), (1, 0), (0, -1), (0, 1), (-1, 1), (1, -1)

    def __init__(self, size=4, variant="normal"):
        self.size, self.variant, self.actions = size, variant, size * size
        self.near = [
            [(r + a) * size + c + b for a, b in self.STEPS if {r + a, c + b} <= {*range(size)}]
            for r, c in np.ndindex(size, size)
        ]

    @property
    def area(self):
        return self.size**2

    def initial_state(self) -> Position:
        return Position(np.full(self.area, Stone.NONE, np.int8), 0)

    def player(self, state: Position) -> int:
        return state.turn

    def legal_moves(self, state):
        if state.done:
            return
        for row, column in itertools.product(range(self.size), repeat=2):
            if state.board[row * self.size + column] == Stone.NONE:
                yield row, column

    def connected(self, board, player):
        edge = (i * self.size if player else i for i in range(self.size))
        stack = [cell for cell in edge if board[cell] == player + 1]
        seen = set(stack)
        while stack:
            cell = stack.pop()
            if divmod(cell, self.size)[player] == self.size - 1:
                return True
            for other in self.near[cell]:
                if board[other] == player + 1 and other not in seen:
                    seen.add(other)
                    stack.append(other)
        return False

    def next_state(self, state, move):
        board: np.ndarray = np.array(state.board)
        board[self.action(state, move)] = Stone.WHITE if state.turn else Stone.BLACK
        done = self.connected(board, state.turn)
        return state._replace(board=board, turn=1 - state.turn, done=done)

    def rewards(self, state):
        sign = -1 if self.variant == "misere" else 1
        return (sign, -sign) if state.turn else (-sign, sign)

    def quality(self, state):
        return np.count_nonzero(state.board == 0) / self.area

    def evaluate(self, state):
        own = (len(self.near[i]) for i in range(self.area) if state.board[i] == state.turn + 1)
        return math.tanh(sum(own) / 20 - 0.3)

    def planes(self, state):
        square = state.board.reshape(self.size, self.size)
        return np.array([square == state.turn + 1, square == 2 - state.turn], dtype=np.float32)

    def action(self, state, move):
        return move[0] * self.size + move[1]


@functools.cache
def pits_of(player, count=3):
    return range(4 * player, 4 * player + count)


@plyout.compiled
class Kalah:
    """The same player may move again. It has a cached function with a default, and an assert."""

    players = 2

    def initial_state(self):
        return np.array([3, 3, 3, 0] * 2), 0

    def player(self, state):
        return state[1]

    @staticmethod
    def store_of(player):
        return 3 + 4 * player

    def legal_moves(self, state):
        pits, player = state
        if not any(pits[:3]) or sum(pits[4:7]) == 0:
            return ()
        return np.flatnonzero(pits[4 * player : 4 * player + 3]) + 4 * player

    def next_state(self, state, pit):
        pits, player = copy.deepcopy(state[0]), state[1]
        assert pits[pit] > 0, f"pit {pit} is empty"
        seeds, pits[pit] = pits[pit], 0
        while seeds:
            pit = (pit + 1) % 8
            if pit != self.store_of(1 - player):
                pits[pit], seeds = pits[pit] + 1, seeds - 1
        if pit in pits_of(player) and pits[pit] == 1:
            pits[Kalah.store_of(player)] += 1 + pits[6 - pit]
            pits[pit] = pits[6 - pit] = 0
        return pits, player if pit == self.store_of(player) else 1 - player

    def rewards(self, state):
        lead = np.sign(state[0][:4].sum() - state[0][4:].sum())
        return np.array([lead, -lead])


@plyout.compiled
class Flood:
    """For one player, with a score, a closure, and two methods that call each other."""

    players = 1

    def initial_state(self):
        return np.random.default_rng(0).integers(1, 4, (4, 4)), 0.0

    def player(self, state):
        return 0

    def cleared(self, board, row, column, colour):
        if not (0 <= row < 4 and 0 <= column < 4) or board[row][column] != colour:
            return 0
        board[row][column] = 0
        return 1 + self.around(board, row, column, colour)

    def around(self, board, row, column, colour):
        steps = [(0, 1), (1, 0), (0, -1), (-1, 0)]
        return sum(self.cleared(board, row + y, column + x, colour) for y, x in steps)

    def legal_moves(self, state):
        def is_full(row, column):
            return state[0][row, column] > 0

        moves = []
        for row, column in np.ndindex(4, 4):
            if is_full(row, column) and all(is_full(above, column) for above in range(row)):
                moves += [(row, column)]
        return moves

    def next_state(self, state, move):
        board = state[0].copy()
        count = self.cleared(board, *move, board[move])
        if any(not line.any() for line in board):
            count += 1
        for line in board[move[0], :], board[:, move[1]]:
            count += line.tolist().count(0) == 4
        return board, state[1] + count / 64

    def rewards(self, state):
        return [min(state[1], 1)]


class Heaps:
    players = 3

    def initial_state(self):
        return (2, 3, 4), 0, 0

    def player(self, state):
        return state[1]

    def legal_moves(self, state):
        return [(heap, take + 1) for heap, size in enumerate(state[0]) for take in range(size)]

    def next_state(self, state, move):
        heaps = list(state[0])
        heaps[move[0]] -= move[1]
        return tuple(heaps), (state[1] + 1) % self.players, state[2]


@plyout.compiled
class Marked(Heaps):
    """It inherits, calls its base both ways, and has dicts and bits."""

    MARKS: ClassVar = {0: 1, 1: 40, 2: 7}

    def legal_moves(self, state):
        moves = Heaps.legal_moves(self, state)
        return moves if state[1] else list(reversed(moves))

    def next_state(self, state, move):
        heaps, player, bits = super().next_state(state, move)
        shifts = {move[0]: self.MARKS[move[0]] + move[1]}
        return heaps, player, bits ^ 1 << shifts[move[0]]

    def rewards(self, state):
        if bin(state[2]).count("1") % 2:
            winner = state[2].bit_length() % 3
        else:
            winner = next(player for player, mark in self.MARKS.items() if mark > state[1] * 9)
        return [1 if player == winner else -1 for player in range(self.players)]
