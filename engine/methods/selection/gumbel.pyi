from engine.methods.selection.guided import Guided
from engine.tree.nodes import Tree
from games.base.state import State

class Gumbel(Guided):
    def __init__(
        self, start: State, moves: int, visits: float, scale: float, noise: float
    ) -> None: ...
    def conclusion(self, tree: Tree, root: int) -> tuple[list[int], dict[int, float]]: ...
