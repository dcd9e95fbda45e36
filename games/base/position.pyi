from games.base.state import State

# The class that position.pxi defines in each module that includes it.

class Position(State):
    cells: str
    counter: int
    def __init__(
        self, cells: str, player: int, counter: int, shape: tuple[int, ...] = ()
    ) -> None: ...
    def hop(self, step: int) -> tuple[int, int]: ...
