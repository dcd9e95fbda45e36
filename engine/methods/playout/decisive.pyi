from engine.methods.playout.heuristic import Heuristic
from games.base.state import State

class Decisive(Heuristic):
    def __init__(self, start: State) -> None: ...
