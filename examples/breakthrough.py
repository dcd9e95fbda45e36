"""Breakthrough:  plyout-play --game examples/breakthrough.py:Breakthrough"""

import numpy as np

import plyout


@plyout.compiled
class Breakthrough:
    """A state is the board, who is to move, and whether a pawn has broken through. A move is a
    pawn's row and column, and the column that it goes to."""

    players = 2
    FORWARD = -1, 1

    def __init__(self, size=8):
        self.size = size

    def initial_state(self):
        board = np.zeros((self.size, self.size), np.int8)
        board[-2:], board[:2] = 1, 2
        return board, 0, False

    def player(self, state):
        return state[1]

    def legal_moves(self, state):
        board, player, through = state
        if through:
            return []
        moves = []
        for row in range(self.size):
            for column in range(self.size):
                if board[row, column] == player + 1:
                    for to in range(max(column - 1, 0), min(column + 2, self.size)):
                        ahead = board[row + self.FORWARD[player], to]
                        if ahead == 0 or (to != column and ahead != player + 1):
                            moves.append((row, column, to))
        return moves

    def next_state(self, state, move):
        board, player = state[0].copy(), state[1]
        row, column, to = move
        ahead = row + self.FORWARD[player]
        board[row, column], board[ahead, to] = 0, player + 1
        return board, 1 - player, ahead in (0, self.size - 1)

    def rewards(self, state):
        """The side to move has been broken through, or has no pawn left."""
        return [1, -1] if state[1] else [-1, 1]

    def board(self, state):
        return state[0]

    def cells(self, state, move):
        row, column, to = move
        return [(row, column), (row + self.FORWARD[state[1]], to)]
