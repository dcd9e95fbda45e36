from engine.methods.selection.base import Selection
from games.knowledge.evaluation import Evaluator
from games.base.state import State

class Minimax(Selection):
    def __init__(self, start: State, evaluator: Evaluator, c: float, alpha: float) -> None: ...
