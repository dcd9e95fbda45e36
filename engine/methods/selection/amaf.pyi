from engine.methods.selection.base import Selection
from games.base.state import State

class WithAmaf(Selection):
    def __init__(self, start: State, inner: Selection) -> None: ...
