from typing import NamedTuple

from engine.tree.nodes import Tree

class Branch(NamedTuple):
    step: int
    ref: int
    visits: float
    total: float
    unshaped: float
    verdict: int | None
    distance: int
    middle: float = 0
    unit: float = 1

class Columns:
    def __init__(self, steps: bytes, extra: bytes, width: int) -> None: ...
    def by_step(self, column: int) -> dict[int, float]: ...

def steps_of(tree: Tree, ref: int) -> list[int]: ...
def outcomes_of(tree: Tree, ref: int) -> dict[int, int]: ...
def branches(tree: Tree, ref: int, side: int) -> list[Branch]: ...
def extra_columns(tree: Tree, ref: int) -> Columns: ...
def main_line(tree: Tree, ref: int) -> list[int]: ...
