from engine.methods.selection.base import Selection
from games.base.state import State

class Uct(Selection):
    def __init__(self, start: State, c: float) -> None: ...
