from engine.methods.selection.base import Selection
from games.base.state import State

class Rave(Selection):
    def __init__(
        self,
        start: State,
        c: float,
        schedule: str,
        unvisited: str,
        equiv: float = 0,
        bias: float = 0,
    ) -> None: ...

class Grave(Rave):
    def __init__(self, start: State, ref: int, **keys: object) -> None: ...
