from engine.methods.selection.base import Selection
from engine.simulation.budget import Budget
from games.base.state import State
from games.knowledge.solver import Solver

class WithSolver(Selection):
    def __init__(
        self,
        start: State,
        inner: Selection,
        solver: Solver,
        wait: float,
        share: float,
        budget: Budget,
    ) -> None: ...
    @property
    def wants_time(self) -> bool: ...
