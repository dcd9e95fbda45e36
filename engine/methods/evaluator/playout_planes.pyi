from typing import Any

from games.base.rules import Rules
from games.base.state import State
from games.knowledge.planes import Planes

MOST_PLAYOUTS: int

class PlayoutPlanes(Planes):
    def __init__(self, inner: Planes, rules: Rules[Any], start: State, playouts: int) -> None: ...
