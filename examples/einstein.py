"""EinStein würfelt nicht, compiled. A die names the stone to move, towards the far corner.

plyout-play --game examples/einstein.py:Einstein
"""

import numpy as np

import plyout

# The first player's home, on a board of 5 by 5. The second's is the same, turned half round.
HOME = (0, 1, 2, 5, 6, 10)
MOVER, DIE, PLACED = 12, 13, 14  # before these, the state has each stone's cell, or -1


@plyout.compiled
class Einstein:
    """The dice first set the stones up. A player's move is 25 times a stone, and its new cell."""

    players = 2

    def initial_state(self) -> np.ndarray:
        return np.array([-1] * 12 + [0, 0, 0])

    def player(self, state: np.ndarray) -> int:
        return int(state[MOVER]) if state[DIE] else plyout.CHANCE

    def legal_moves(self, state: np.ndarray) -> list[int]:
        if state[PLACED] < 12:
            home = [cell if state[PLACED] < 6 else 24 - cell for cell in HOME]
            return [cell for cell in home if not (state[:12] == cell).any()]
        if any(self.distance(state, player) in (0, 5) for player in range(2)):
            return []
        if not state[DIE]:
            return [1, 2, 3, 4, 5, 6]
        # If the stone is gone, the next lower or the next higher may move.
        first, way = 6 * state[MOVER], 1 - 2 * state[MOVER]
        lower = higher = first + state[DIE] - 1
        while lower >= first and state[lower] < 0:
            lower -= 1
        while higher < first + 6 and state[higher] < 0:
            higher += 1
        return [
            25 * stone + state[stone] + way * (5 * down + right)
            for stone in range(max(lower, first), min(higher + 1, first + 6))
            for down, right in ((0, 1), (1, 0), (1, 1))
            if state[stone] >= 0
            and 0 <= state[stone] // 5 + way * down < 5
            and 0 <= state[stone] % 5 + way * right < 5
        ]

    def next_state(self, state: np.ndarray, move: int) -> np.ndarray:
        after = state.copy()
        if state[PLACED] < 12:
            after[state[PLACED]], after[PLACED] = move, state[PLACED] + 1
        elif not state[DIE]:
            after[DIE] = move
        else:
            for stone in range(12):  # a stone captures either side's
                after[stone] = -1 if state[stone] == move % 25 else state[stone]
            after[move // 25], after[MOVER], after[DIE] = move % 25, 1 - state[MOVER], 0
        return after

    def distance(self, state: np.ndarray, player: int) -> int:
        """The moves that the player's nearest stone needs; 5 with none left."""
        least = 5
        for stone in range(6 * player, 6 * player + 6):
            if state[stone] >= 0:
                cell = state[stone] if player else 24 - state[stone]
                least = min(least, max(cell // 5, cell % 5))
        return least

    def winner(self, state: np.ndarray) -> int:
        return int(self.distance(state, 1) < self.distance(state, 0))

    def rewards(self, state: np.ndarray) -> list[int]:
        return [-1, 1] if self.winner(state) else [1, -1]

    def quality(self, state: np.ndarray) -> float:
        """How far the loser still had to go."""
        return (self.distance(state, 1 - self.winner(state)) - 1) / 4

    def move_name(self, state: np.ndarray, move: int) -> str:
        cell = f"{'abcde'[move % 5]}{5 - move % 25 // 5}"
        if state[DIE]:
            return f"{move // 25 % 6 + 1}-{cell}"
        return str(move) if state[PLACED] == 12 else f"{state[PLACED] % 6 + 1}@{cell}"

    def board(self, state: np.ndarray) -> np.ndarray:
        cells = np.zeros(25, int)
        for stone in np.flatnonzero(state[:12] >= 0):
            cells[state[stone]] = stone + 1 if stone < 6 else 5 - stone
        return cells.reshape(5, 5)
