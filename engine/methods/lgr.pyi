from engine.methods.advice import Advisor
from games.state import State

class LastGoodReply(Advisor):
    def __init__(self, start: State) -> None: ...
