from collections.abc import Callable

from games.state import State

def perft(state: State, moves: int, check: Callable[[], None]) -> int: ...
