from engine.methods.selection.base import Selection
from games.base.state import State
from games.knowledge.prior import Prior

def prior_column(with_amaf: bool) -> int: ...

class ProgressiveBias(Selection):
    def __init__(
        self, start: State, prior: Prior, bias: float, visits: float, slope: float, widen: float
    ) -> None: ...
    def around(self, inner: Selection, with_amaf: bool) -> ProgressiveBias: ...
