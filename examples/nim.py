"""Nim, as an example of a game in plain Python:  plyout --game examples/nim.py:Nim"""

from typing import NamedTuple


class Table(NamedTuple):
    heaps: tuple[int, ...]
    player: int

    def __str__(self) -> str:
        return "\n".join(f"{name}: {'|' * n}" for name, n in zip("abc", self.heaps, strict=True))


class Nim:
    """Take any number from one heap, as in `b2`. Whoever takes the last one wins."""

    players = 2

    def initial_state(self) -> Table:
        return Table((3, 4, 5), 0)

    def player(self, state: Table) -> int:
        return state.player

    def legal_moves(self, state: Table) -> list[str]:
        heaps = zip("abc", state.heaps, strict=True)
        return [f"{name}{take}" for name, count in heaps for take in range(1, count + 1)]

    def next_state(self, state: Table, move: str) -> Table:
        heaps = list(state.heaps)
        heaps["abc".index(move[0])] -= int(move[1:])
        return Table(tuple(heaps), 1 - state.player)

    def rewards(self, state: Table) -> list[float]:
        return [-1, 1] if state.player == 0 else [1, -1]
