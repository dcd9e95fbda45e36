from games.knowledge.planes import Planes

class Turner:
    def __init__(self, planes: Planes, twin: Turner | None) -> None: ...
