from typing import NamedTuple

from engine.tree.nodes import Tree
from games.base.state import Result, State

ENDLESS_SPAN: int

class Budget:
    simulations: int
    seconds: float
    usual: float
    elapsed: float
    error: BaseException | None
    def __new__(
        cls, simulations: int = 0, seconds: float = 0, depth: int = 0, usual: float = 0
    ) -> Budget: ...
    def spent(self) -> bool: ...
    def stop(self) -> None: ...

class Trace(NamedTuple):
    line: list[tuple[int, int]]
    depth: int
    result: Result
    rewards: list[float]
    weight: float

class Simulation:
    def __new__(cls, tree: Tree, budget: Budget, start: State, seed: int) -> Simulation: ...
    def trace(self) -> Trace: ...
