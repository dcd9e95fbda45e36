from engine.methods.selection.base import Selection
from games.knowledge.move_model import Expert
from games.base.state import State

def prior_column(with_amaf: bool) -> int: ...

class WithPrior(Selection):
    def __init__(
        self, start: State, expert: Expert, bias: float, visits: float, slope: float, widen: float
    ) -> None: ...
    def around(self, inner: Selection, with_amaf: bool) -> WithPrior: ...
