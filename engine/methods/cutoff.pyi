from engine.methods.advice import Advisor
from games.evaluator import Evaluator
from games.state import State

class Cutoff(Advisor):
    def __init__(self, start: State, evaluator: Evaluator, moves: int) -> None: ...
