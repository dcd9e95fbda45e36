from engine.methods.selection import Selection
from games.state import State

class WithAmaf(Selection):
    def __init__(self, start: State, inner: Selection) -> None: ...
