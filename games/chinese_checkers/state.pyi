from games.base.position import Position as Position
from games.knowledge.evaluation import Evaluation
from games.knowledge.planes import Planes

class PositionEvaluation(Evaluation): ...

class PositionPlanes(Planes):
    def __init__(self, state: Position) -> None: ...
