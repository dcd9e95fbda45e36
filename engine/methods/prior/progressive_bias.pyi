from engine.methods.selection.base import Selection
from engine.methods.selection.guided import Guided
from games.base.state import State
from games.knowledge.prior import Prior

class ProgressiveBias(Guided):
    def __init__(
        self, start: State, prior: Prior, bias: float, visits: float, slope: float, widen: float
    ) -> None: ...
    def around(self, inner: Selection) -> ProgressiveBias: ...
