from collections.abc import Iterable

from games.base.state import State

class Solver:
    def begin(self, state: State) -> float: ...
    def solve(
        self, state: State, work: float, steps: Iterable[int] | None = None
    ) -> dict[int, bool]: ...
