"""SameGame, compiled: one player, no dice after the deal, and (n - 2)² for a group of n tiles.

plyout-play --game "examples/same_game.py:SameGame size=10 colours=4"
"""

import numpy as np

import plyout

DEALS = 10_000
CLEARED = 1000  # the prize for an empty board


@plyout.compiled
class SameGame:
    """The state is the columns, each from the bottom up. A move is a group's first cell."""

    players = 1

    def __init__(self, size: int = 10, colours: int = 4) -> None:
        self.size, self.colours = size, colours

    def initial_state(self) -> np.ndarray:
        return np.full((self.size, self.size), -1, np.int8)

    def player(self, state: np.ndarray) -> int:
        return plyout.CHANCE if state[0, 0] < 0 else 0

    def legal_moves(self, state: np.ndarray) -> list[int]:
        if state[0, 0] < 0:
            return list(range(DEALS))
        rest = state.copy()
        return [cell for cell in range(self.size**2) if self.remove(rest, cell) > 1]

    def next_state(self, state: np.ndarray, move: int) -> np.ndarray:
        after, rest, width = np.zeros_like(state), state.copy(), 0
        if state[0, 0] < 0:
            number = move + 1
            for cell in range(self.size**2):
                number = number * 48271 % (2**31 - 1)
                after[cell // self.size, cell % self.size] = 1 + number // 7 % self.colours
            return after
        self.remove(rest, move)
        for column in rest:
            height = 0
            for tile in column:
                if tile:
                    after[width, height] = tile
                    height += 1
            width += height > 0
        return after

    def step_rewards(self, state: np.ndarray, move: int) -> list[int]:
        return [0 if state[0, 0] < 0 else (self.remove(state.copy(), move) - 2) ** 2]

    def rewards(self, state: np.ndarray) -> list[int]:
        return [0 if state[0, 0] else CLEARED]

    def remove(self, tiles: np.ndarray, cell: int) -> int:
        """Takes a cell's group away, and counts it."""
        x, y = cell // self.size, cell % self.size
        return self.flood(tiles, x, y, tiles[x, y]) if tiles[x, y] else 0

    def flood(self, tiles: np.ndarray, x: int, y: int, colour: int) -> int:
        if not (0 <= x < self.size and 0 <= y < self.size and tiles[x, y] == colour):
            return 0
        tiles[x, y], count = 0, 1
        for dx, dy in (0, 1), (1, 0), (0, -1), (-1, 0):
            count += self.flood(tiles, x + dx, y + dy, colour)
        return count

    def board(self, state: np.ndarray) -> np.ndarray:
        return np.maximum(state, 0).T[::-1]

    def cells(self, state: np.ndarray, move: int) -> tuple[int, int]:
        return self.size - 1 - move % self.size, move // self.size
