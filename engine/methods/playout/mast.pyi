from engine.methods.playout.heuristic import Advisor
from games.base.state import State

class Mast(Advisor):
    def __init__(self, start: State, eps: float) -> None: ...
