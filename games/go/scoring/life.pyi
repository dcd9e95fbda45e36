from collections.abc import Collection

from games.go.state import GoState

class Reader:
    nodes: int
    def __init__(self, state: GoState, zone: Collection[int], outside: dict[int, int]) -> None: ...
    def captures(
        self, target: int, first: int, walls: Collection[int], kept: Collection[int], nodes: int
    ) -> bool | None: ...
