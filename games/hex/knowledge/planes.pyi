from games.hex.state import HexState
from games.knowledge.planes import Planes

class HexPlanes(Planes):
    def __init__(self, state: HexState) -> None: ...
