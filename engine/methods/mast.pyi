from engine.methods.advice import Advisor
from games.state import State

class Mast(Advisor):
    def __init__(self, start: State, eps: float) -> None: ...
