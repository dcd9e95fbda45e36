from games.base.position import Position as Position
from games.knowledge import Planes

class PositionPlanes(Planes):
    def __init__(self, state: Position) -> None: ...
