from engine.methods.selection import Selection
from games.evaluator import Evaluator
from games.state import State

class Minimax(Selection):
    def __init__(self, start: State, evaluator: Evaluator, c: float, alpha: float) -> None: ...
