from collections.abc import Iterable

from games.go.state import GoState
from games.knowledge.ownership import Ownership

class AreaOwnership(Ownership): ...

def owners(state: GoState) -> list[int]: ...
def forecast(
    state: GoState, playouts: int, walls: Iterable[int] = ()
) -> tuple[list[float], list[float]]: ...
