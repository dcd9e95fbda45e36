from engine.methods.playout.heuristic import Heuristic
from games.base.state import State
from games.knowledge.evaluation import Evaluation

class Cutoff(Heuristic):
    def __init__(self, start: State, evaluation: Evaluation, moves: int) -> None: ...
