from typing import NamedTuple

from engine.budget import Budget
from engine.tree import Tree
from games.state import Result, State

class Trace(NamedTuple):
    line: list[tuple[int, int]]
    depth: int
    result: Result
    rewards: list[float]
    weight: float

class Simulation:
    def __init__(self, tree: Tree, budget: Budget, start: State, seed: int) -> None: ...
    def trace(self) -> Trace: ...
