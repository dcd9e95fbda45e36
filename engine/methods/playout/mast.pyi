from engine.methods.playout.heuristic import Heuristic
from games.base.state import State

class Mast(Heuristic):
    def __init__(self, start: State, eps: float, rewards: str) -> None: ...
