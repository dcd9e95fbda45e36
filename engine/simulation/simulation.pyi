from typing import NamedTuple

from engine.simulation.budget import Budget
from engine.tree.nodes import Tree
from games.base.state import Result, State

class Trace(NamedTuple):
    line: list[tuple[int, int]]
    depth: int
    result: Result
    rewards: list[float]
    weight: float

class Simulation:
    def __init__(self, tree: Tree, budget: Budget, start: State, seed: int) -> None: ...
    def trace(self) -> Trace: ...
