from engine.methods.selection.base import Selection
from games.base.state import State
from games.knowledge.evaluation import Evaluation

class Minimax(Selection):
    def __init__(self, start: State, evaluation: Evaluation, c: float, alpha: float) -> None: ...
