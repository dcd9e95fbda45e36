from games.knowledge.prior import Prior
from games.knowledge.solver import Solver

class HexSolver(Solver):
    def __init__(self, prior: Prior) -> None: ...
