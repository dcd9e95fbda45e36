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

def steps_of(tree: Tree, ref: int) -> list[int]: ...
def branches(tree: Tree, ref: int) -> list[Branch]: ...
def amaf_values(tree: Tree, ref: int) -> dict[int, float]: ...
def column_values(tree: Tree, ref: int, column: int) -> dict[int, float]: ...
def main_line(tree: Tree, ref: int) -> list[int]: ...
