from typing import Any

from numpy.typing import NDArray

from engine.network.evaluator.source import Source
from games.base.rules import Rules
from games.base.state import State
from games.knowledge import Planes

MOST_PLAYOUTS: int

class PriorInput:
    def __init__(self, rules: Rules[Any], start: State) -> None: ...
    def of(self, state: State) -> NDArray[Any]: ...

class PlayoutPlanes(Planes):
    def __init__(self, inner: Planes, rules: Rules[Any], start: State, playouts: int) -> None: ...

class BackEnd: ...

class Evaluator:
    source: Source
    def __init__(
        self, source: Source, rules: Rules[Any], start: State, with_ownership: bool
    ) -> None: ...

class Leaves:
    def __init__(self, evaluator: Evaluator, start: State, size: int) -> None: ...
    def predict(self, states: list[State]) -> tuple[NDArray[Any], ...]: ...
