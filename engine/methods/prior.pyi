from engine.methods.selection import Selection
from games.expert import Expert
from games.state import State

class WithPrior(Selection):
    def __init__(self, expert: Expert, bias: float, visits: float, slope: float) -> None: ...
    def around(self, start: State, inner: Selection, with_amaf: bool) -> WithPrior: ...
