from typing import NamedTuple

from engine.methods.reward.base import Reward
from games.base.state import State
from games.knowledge.ownership import Surveyor

class Margins(NamedTuple):
    playouts: float
    total: float
    squares: float

class Observer(Reward):
    def __init__(self, start: State, inner: Reward, surveyor: Surveyor) -> None: ...
    def owner_totals(self) -> list[float]: ...
    def margins(self) -> dict[int, Margins]: ...
