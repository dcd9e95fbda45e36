"""Connect four:  plyout-play --game "examples/connect_four.py:ConnectFour columns=8" """

import numpy as np

import plyout


def makes_four(board, row, column):
    rows, columns = board.shape
    for down, across in (0, 1), (1, 0), (1, 1), (1, -1):
        count = 1
        for way in 1, -1:
            r, c = row + way * down, column + way * across
            while 0 <= r < rows and 0 <= c < columns and board[r, c] == board[row, column]:
                count, r, c = count + 1, r + way * down, c + way * across
        if count >= 4:
            return True
    return False


@plyout.compiled
class ConnectFour:
    """A state is the board, who is to move, and the winner or -1. A move is a column."""

    players = 2
    symmetries = "mirror"

    def __init__(self, rows=6, columns=7):
        self.rows, self.columns = rows, columns
        self.actions = columns

    def initial_state(self):
        return np.zeros((self.rows, self.columns), np.int8), 0, -1

    def player(self, state):
        return state[1]

    def legal_moves(self, state):
        board, _, winner = state
        if winner >= 0:
            return []
        return [column for column in range(self.columns) if board[0, column] == 0]

    def landing(self, board, column):
        return next(row for row in reversed(range(self.rows)) if board[row, column] == 0)

    def next_state(self, state, column):
        board, player = state[0].copy(), state[1]
        row = self.landing(board, column)
        board[row, column] = player + 1
        return board, 1 - player, player if makes_four(board, row, column) else -1

    def rewards(self, state):
        return [(1, -1), (-1, 1), (0, 0)][state[2]]

    def board(self, state):
        return state[0]

    def cells(self, state, column):
        return [(self.landing(state[0], column), column)]

    def planes(self, state):
        board, player, _ = state
        return np.stack([board == player + 1, board == 2 - player])

    def action(self, state, column):
        return column


@plyout.compiled
class InPlace:
    """The same game, faster. A state has the discs of the side to move, all discs, and who is to
    move. Each column has seven bits, from the bottom up, of which the last stays empty."""

    players = 2

    def initial_state(self):
        return np.zeros(3, np.int64)

    def player(self, state):
        return state[2]

    def is_lost(self, state):
        theirs = state[0] ^ state[1]
        for shift in 1, 6, 7, 8:
            pairs = theirs & theirs >> shift
            if pairs & pairs >> 2 * shift:
                return True
        return False

    def list_moves(self, state, out):
        count = 0
        for column in range(7):
            if not state[1] >> 7 * column + 5 & 1:
                out[count] = column
                count += 1
        return 0 if self.is_lost(state) else count

    def play(self, state, column):
        state[0] ^= state[1]
        state[1] |= state[1] + (1 << 7 * column)
        state[2] = 1 - state[2]

    def rewards(self, state):
        if not self.is_lost(state):
            return 0, 0
        return (1, -1) if state[2] else (-1, 1)
