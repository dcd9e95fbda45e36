from engine.methods.playout.heuristic import Heuristic
from games.base.state import State

class PoolRave(Heuristic):
    def __init__(self, start: State, size: int, p: float, visits: int) -> None: ...
