from collections.abc import Sequence

from engine.methods.selection import Selection
from games.base.state import State
from games.knowledge import ImmediateReward, InferiorMoves, Prior, Prover

class Pruner:
    def __init__(self, start: State) -> None: ...
    def around(self, start: State, selection: Selection) -> Selection: ...

class Confined(Pruner):
    def __init__(self, inner: Pruner, steps: Sequence[int]) -> None: ...

class ImmediatePruner(Pruner):
    def __init__(self, start: ImmediateReward, eps: float, scale: str, depth: int) -> None: ...

class InferiorPruner(Pruner):
    def __init__(
        self, start: State, inferior: InferiorMoves, prover: Prover, prove: float, solve: float
    ) -> None: ...

class Weakening(Pruner):
    def __init__(
        self, start: State, inner: Pruner, prior: Prior | None, sight: float, shunned: float
    ) -> None: ...
