from engine.budget import Budget
from engine.kit import Kit
from engine.simulation import Simulation, Trace

class Worker:
    simulations: int
    nodes: int
    depth: int
    def __init__(
        self,
        sim: Simulation,
        root: int,
        budget: Budget,
        kit: Kit,
        solver: bool,
        expand_after: float,
    ) -> None: ...
    def run(self, seconds: float) -> bool: ...
    def step(self) -> Trace | None: ...
