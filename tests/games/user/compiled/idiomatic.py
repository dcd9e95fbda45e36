"""A game whose state holds the result of each idiom that is rewritten, or taught to numba."""

import copy
import itertools
from collections import deque
from typing import NamedTuple

import numpy as np

import plyout

ORDER, WEIGHTS, PAIRS = [3, 1, 2], np.arange(4), [[0, 1], [2, 3]]
VALUES, BY_PAIR, EMPTY = {1: 5, 2: 7}, {(0, 1): 3, (1, 0): 4}, {}
MIXED, BITS = [(1, 0.5), (0.5, 1)], [1 << bit for bit in range(64)]


class Held(NamedTuple):
    board: np.ndarray
    count: int

    @property
    def turn(self):
        return self.count % 2

    def placed(self, cell):
        return None if cell > 12 else self._replace(count=self.count + cell).board


def tuples(board, move):
    digits = move % 3, move % 2, 1
    first, *rest = digits
    same = (digits[:2] == (0, 1)) + 2 * (digits[move % 2 :] != (0, 1))
    return digits.count(1) + digits.index(1) + first + rest[0] + same + tuple(board[1])[move % 4]


def constants(board, move):
    weights, order, more = WEIGHTS.copy(), ORDER[:], ORDER.copy()
    weights[0] = order[0] = move
    more.append(move)
    found = sum(VALUES[key] * key for key in VALUES) + VALUES.get(move, 0) + (move in VALUES)
    found += EMPTY.get(move, 2)
    found += BY_PAIR.get((move, 1), -1) + MIXED[move % 2][0] + 3 * MIXED[move % 2][1]
    return found + weights.sum() + WEIGHTS.sum() + sum(order) + sum(more) + ORDER.count(move)


def queues(board, move):
    queue, found = deque([move]), 0
    while queue:
        found = 2 * found + (item := queue.popleft())
        if item > 3 and (half := item // 2) < 7:
            queue.append(half)
            queue.appendleft(1)
    marks = {mark for mark in board[0] if mark}
    return found + (0 if not marks else len(marks))


def arrays(board, move):
    lines = (board != 0).all(axis=0).sum() + 2 * np.any(board == 2, axis=1).sum()
    lines += board.diagonal().sum() + np.fliplr(board).diagonal(1).sum() + np.trace(board)
    marked, rows = board.copy(), board.tolist()
    marked[marked == 1], rows[0][0] = 5, 300
    marked[0][[1, 2]] = marked[1].astype(int)[0]
    picked = sum(board.ravel()[pair].sum() for pair in PAIRS) + board[0][[0, move % 4]].sum()
    return lines + picked + marked[marked > 1].sum() + np.array(rows).sum()


def orders(board, move):
    best = max(range(4), key=lambda row: board[row, move % 4])
    near = min(ORDER, key=lambda each: abs(each - move))
    odd = sorted(ORDER, key=lambda each: (each + move) % 2, reverse=True)
    above = max(filter(lambda each: each > move, ORDER), default=-1)
    pairs = itertools.product(range(move), repeat=2)
    return best + 4 * near + 16 * odd[0] + above + sum(map(lambda p: p[0] * p[1], pairs))  # noqa: C417


def copies(board, move):
    held = copy.deepcopy(Held(board, move))
    held.board[0, 0] = 9
    for mark in reversed(held.board[1]):
        held.board[1, 0] += mark
    return held.board.sum() + held.count + board[0, 0]


def branches(board, move):
    """Each of these has one type in Python and two in numba, or is used as if it had one."""
    cells = [move] if move > 9 else range(3) if move > 5 else ORDER if move > 2 else board[0]
    digits = (move, 1) if move % 2 else tuple(range(move % 3))
    held = Held(board, move)
    if (after := held.placed(move)) is not None and np.array_equal(after, board):
        held = Held(after, 1)
    return sum(cells) + len(digits) + held.turn + held.board[0, 0] + np.clip(move, 3, 7)


def flood(board, move):
    seen = np.zeros((4, 4), dtype=bool)

    def size(row, column):
        if not (0 <= row < 4 and 0 <= column < 4) or seen[row, column] or not board[row, column]:
            return 0
        seen[row, column] = True
        return 1 + sum(size(row + y, column + x) for y, x in ((0, 1), (1, 0), (-1, 0), (0, -1)))

    return size(move // 4, move % 4)


def bits(board, move):
    top, found = np.uint64(move) | BITS[63 - move % 2], 0
    found |= top & (top - 1)
    hashed = (move * 6364136223846793005 + 1442695040888963407) & 0xFFFF
    spilled = (move + 1) << 61
    shifts = (move >> 70) + (-move >> 70) + (move << 70 & ~3 & 255) + (spilled & 3 << 60 > 0)
    return int(found >> 60) - 20 + hashed + shifts + int(board.astype(np.uint8).sum()) - 30


@plyout.compiled
class Idiomatic:
    players = 2

    def initial_state(self):
        return np.zeros((4, 4), np.int8), 0, np.zeros(9)

    def player(self, state):
        return state[1] % 2

    def legal_moves(self, state):
        _, ply, *_ = state
        return [cell for cell in range(16) if ply < 12 and not state[0][cell // 4, cell % 4]]

    def next_state(self, state, move):
        board = state[0].copy()
        board[move // 4, move % 4] = 1 + state[1] % 2
        given = board, move
        found = [tuples(*given), constants(*given), queues(*given), arrays(*given)]
        found += [orders(*given) * 1.0, copies(*given), flood(*given), bits(*given)]
        found.append(branches(*given))
        return board, state[1] + 1, np.array(found)

    def rewards(self, state):
        shares = [0] * self.players
        shares[0], shares[1] = (share := state[2].sum() % 5 / 5), 1 - share
        return shares
