from collections.abc import Callable

from games.base.state import State

def perft(state: State, moves: int, check: Callable[[], None]) -> int: ...
