from games.state import State

class Pruner:
    def __init__(self, start: State) -> None: ...
