from engine.methods.playout.heuristic import Advisor
from games.base.state import State

class LastGoodReply(Advisor):
    def __init__(self, start: State) -> None: ...
