from typing import Any

from games.base.rules import Rules
from games.base.state import State
from games.knowledge.planes import Planes

MOST_PLAYOUTS: int

class PlayoutPlanes(Planes):
    def __init__(self, rules: Rules[Any], start: State, playouts: int) -> None: ...

def planes_for(rules: Rules[Any], start: State, playouts: int) -> Planes: ...
