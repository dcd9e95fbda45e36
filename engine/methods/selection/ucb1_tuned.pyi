from engine.methods.selection.base import Selection
from games.base.state import State

class Ucb1Tuned(Selection):
    def __init__(self, start: State) -> None: ...
