from engine.methods.prune.base import Pruner
from games.base.state import State
from games.knowledge.prover import Prover
from games.knowledge.pruning import InferiorMoves

class InferiorPruner(Pruner):
    def __init__(
        self, start: State, inferior: InferiorMoves, prover: Prover, prove: float, solve: float
    ) -> None: ...
