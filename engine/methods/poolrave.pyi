from engine.methods.advice import Advisor
from games.state import State

class PoolRave(Advisor):
    def __init__(self, start: State, size: int, p: float, visits: int) -> None: ...
