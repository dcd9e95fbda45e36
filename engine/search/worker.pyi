from typing import NamedTuple

from engine.search.method_set import MethodSet
from engine.simulation.simulation import Simulation, Trace

class Counts(NamedTuple):
    simulations: int
    nodes: int
    depth: int

class Worker:
    error: BaseException | None
    def __init__(
        self, sim: Simulation, root: int, methods: MethodSet, solver: bool, expand_after: float
    ) -> None: ...
    def counts(self) -> Counts: ...
    def dismiss(self) -> None: ...
    def run(self, seconds: float) -> bool: ...
    def step(self) -> Trace | None: ...
