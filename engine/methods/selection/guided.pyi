from engine.methods.selection.base import Selection
from games.knowledge.prior import Prior

LEAST_PRIOR: float

class Guided(Selection):
    prior: Prior | None
    column: int
    def use(self, prior: Prior | None, with_amaf: bool) -> None: ...
    def begin(self, steps: list[int], seed: int, simulations: int) -> None: ...
