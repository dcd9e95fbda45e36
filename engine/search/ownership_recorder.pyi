from typing import NamedTuple

from engine.methods.reward.base import Reward
from games.base.state import State
from games.knowledge.ownership import Ownership

class Margins(NamedTuple):
    playouts: float
    total: float
    squares: float

class OwnershipRecorder(Reward):
    def __init__(
        self, start: State, inner: Reward, ownership: Ownership, cell_steps: list[int]
    ) -> None: ...
    def owner_totals(self) -> list[float]: ...
    def margins(self) -> dict[int, Margins]: ...
