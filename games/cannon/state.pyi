from games.base.position import Position as Position
from games.knowledge import Evaluation, Planes

class PositionEvaluation(Evaluation): ...

class PositionPlanes(Planes):
    def __init__(self, state: Position) -> None: ...
