from engine.methods.prune import Pruner
from engine.methods.selection import Selection
from games.expert import Expert
from games.state import State

class InferiorPruner(Pruner):
    def __init__(self, expert: Expert, prove: float) -> None: ...
    def around(self, start: State, inner: Selection) -> Selection: ...
