from engine.methods.playout.heuristic import Advisor
from games.base.state import State

class PoolRave(Advisor):
    def __init__(self, start: State, size: int, p: float, visits: int) -> None: ...
