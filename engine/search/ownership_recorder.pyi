from typing import NamedTuple

from engine.methods.reward.base import Reward
from games.base.state import State
from games.knowledge.ownership import Ownership

class Margins(NamedTuple):
    playouts: float
    total: float
    squares: float

class Owners(NamedTuple):
    playouts: float
    totals: list[float]
    squares: list[float]

class OwnershipRecorder(Reward):
    def __init__(
        self, start: State, inner: Reward, ownership: Ownership, cell_steps: list[int]
    ) -> None: ...
    def owners_after(self, first: int | None) -> Owners: ...
    def margins(self) -> dict[int, Margins]: ...
