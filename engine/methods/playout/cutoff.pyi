from engine.methods.playout.heuristic import Advisor
from games.knowledge.evaluation import Evaluator
from games.base.state import State

class Cutoff(Advisor):
    def __init__(self, start: State, evaluator: Evaluator, moves: int) -> None: ...
