from games.go.state import GoState
from games.knowledge.planes import Planes

class GoPlanes(Planes):
    def __init__(self, state: GoState) -> None: ...
