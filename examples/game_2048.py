"""2048, compiled: one player, a new tile by chance after each move, and points for each merge.

plyout-play --game examples/game_2048.py:Game2048
"""

import numpy as np

import plyout

NAMES = "left", "right", "up", "down"
# For each move: the cells of its four lines, from the edge that the tiles slide to.
CELLS = np.arange(16).reshape(4, 4)
LINES = np.array([CELLS, CELLS[:, ::-1], CELLS.T, CELLS.T[:, ::-1]])
DUE = 16  # after the cells, the state holds how many new tiles are due


@plyout.compiled
class Game2048:
    """A cell holds its tile's number. An outcome is a cell for a 2, or 16 more for a 4."""

    players = 1

    def initial_state(self) -> np.ndarray:
        return np.array([0] * 16 + [2], np.int32)

    def player(self, state: np.ndarray) -> int:
        return plyout.CHANCE if state[DUE] else 0

    def legal_moves(self, state: np.ndarray) -> list[int]:
        if state[DUE]:
            return [cell + four for cell in range(16) if not state[cell] for four in (0, 16)]
        return [move for move in range(4) if self.can_slide(state, move)]

    def chances(self, state: np.ndarray) -> list[float]:
        empty = sum(1 for cell in range(16) if not state[cell])
        return [chance / empty for _ in range(empty) for chance in (0.9, 0.1)]

    def next_state(self, state: np.ndarray, move: int) -> np.ndarray:
        after = state.copy()
        if state[DUE]:
            after[move % 16] = 2 if move < 16 else 4
            after[DUE] -= 1
        else:
            self.slide(after, move)
            after[DUE] = 1
        return after

    def step_rewards(self, state: np.ndarray, move: int) -> list[int]:
        return [0 if state[DUE] else self.slide(state.copy(), move)]

    def can_slide(self, state: np.ndarray, move: int) -> bool:
        for line in range(4):
            for place in range(3):
                ahead, tile = state[LINES[move, line, place]], state[LINES[move, line, place + 1]]
                if tile and ahead in (0, tile):
                    return True
        return False

    def slide(self, state: np.ndarray, move: int) -> int:
        """Changes the state, and returns the points."""
        points = 0
        for line in range(4):
            filled, last = 0, 0
            for place in range(4):
                tile = int(state[LINES[move, line, place]])
                state[LINES[move, line, place]] = 0
                if tile and tile == last:
                    state[LINES[move, line, filled - 1]] = 2 * tile
                    points, last = points + 2 * tile, 0
                elif tile:
                    state[LINES[move, line, filled]] = tile
                    filled, last = filled + 1, tile
        return points

    def move_name(self, state: np.ndarray, move: int) -> str:
        if state[DUE]:
            return f"{2 if move < 16 else 4}@{'abcd'[move % 4]}{4 - move % 16 // 4}"
        return NAMES[move]

    def board(self, state: np.ndarray) -> np.ndarray:
        return state[:16].reshape(4, 4)
