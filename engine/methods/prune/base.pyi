from collections.abc import Sequence

from engine.methods.selection.base import Selection
from games.base.state import State

class Pruner:
    def __init__(self, start: State) -> None: ...
    def around(self, start: State, selection: Selection) -> Selection: ...

class Confined(Pruner):
    def __init__(self, inner: Pruner, steps: Sequence[int]) -> None: ...
