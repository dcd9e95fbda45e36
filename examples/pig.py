"""Pig: roll as often as you dare. A 1 loses the turn's points, and holding banks them.

plyout --game "examples/pig.py:Pig goal=30 players=3"
"""

from typing import NamedTuple

import plyout


class State(NamedTuple):
    banked: tuple[int, ...]
    mover: int
    points: int = 0  # of this turn
    rolling: bool = False

    def __str__(self) -> str:
        return f"banked: {' '.join(map(str, self.banked))}\nthis turn: {self.points}"


class Pig:
    def __init__(self, goal: int = 30, players: int = 2) -> None:
        self.goal, self.players = goal, players

    def initial_state(self) -> State:
        return State((0,) * self.players, 0)

    def player(self, state: State) -> int:
        return plyout.CHANCE if state.rolling else state.mover

    def legal_moves(self, state: State) -> list[int | str]:
        if state.banked[state.mover] + state.points >= self.goal:
            return []
        if state.rolling:
            return [1, 2, 3, 4, 5, 6]
        return ["roll", "hold"] if state.points else ["roll"]

    def next_state(self, state: State, move: int | str) -> State:
        banked, mover, points, _ = state
        if move == "roll":
            return State(banked, mover, points, rolling=True)
        if move == "hold":
            banked = (*banked[:mover], banked[mover] + points, *banked[mover + 1 :])
        elif move != 1:
            return State(banked, mover, points + int(move))
        return State(banked, (mover + 1) % self.players)

    def rewards(self, state: State) -> list[int]:
        return [1 if player == state.mover else -1 for player in range(self.players)]

    def quality(self, state: State) -> float:
        """How far behind the nearest rival is."""
        rivals = [each for player, each in enumerate(state.banked) if player != state.mover]
        return 1 - max(rivals, default=0) / self.goal
