from engine.methods.selection import Selection
from games.state import State

class Ucb1Tuned(Selection):
    def __init__(self, start: State) -> None: ...
