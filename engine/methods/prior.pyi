from engine.methods.selection import Selection
from games.expert import Expert
from games.state import State

def prior_column(with_amaf: bool) -> int: ...

class WithPrior(Selection):
    def __init__(
        self, start: State, expert: Expert, bias: float, visits: float, slope: float, widen: float
    ) -> None: ...
    def around(self, inner: Selection, with_amaf: bool) -> WithPrior: ...
