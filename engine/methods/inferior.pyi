from engine.methods.prune import Pruner
from games.expert import Expert
from games.state import State

class InferiorPruner(Pruner):
    def __init__(self, start: State, expert: Expert, prove: float) -> None: ...
