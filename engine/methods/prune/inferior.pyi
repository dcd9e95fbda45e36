from engine.methods.prune.base import Pruner
from games.knowledge.move_model import Expert
from games.base.state import State

class InferiorPruner(Pruner):
    def __init__(self, start: State, expert: Expert, prove: float) -> None: ...
