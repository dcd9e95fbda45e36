from engine.methods.prune.base import Pruner
from games.base.state import State
from games.knowledge.prior import Prior

class Weakening(Pruner):
    def __init__(
        self, start: State, inner: Pruner, prior: Prior | None, sight: float, shunned: float
    ) -> None: ...
