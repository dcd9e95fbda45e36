from collections.abc import Sequence

from games.state import State

class Pruner:
    def __init__(self, start: State) -> None: ...

class Confined(Pruner):
    def __init__(self, inner: Pruner, steps: Sequence[int]) -> None: ...
