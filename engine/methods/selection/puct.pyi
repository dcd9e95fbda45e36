from engine.methods.selection.guided import Guided
from games.base.state import State

class Puct(Guided):
    def __init__(
        self,
        start: State,
        c: float,
        fpu: float,
        noise: float,
        concentration: float,
        temperature: float,
    ) -> None: ...
