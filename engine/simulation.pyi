from engine.tree import Tree
from games.state import State

class Simulation:
    def __init__(self, tree: Tree, start: State, seed: int) -> None: ...
