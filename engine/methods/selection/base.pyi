from games.base.state import State

class Selection:
    columns: int
    needs_amaf: bool

class Uct(Selection):
    def __init__(self, start: State, c: float) -> None: ...
