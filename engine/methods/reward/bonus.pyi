from engine.methods.reward.base import Reward
from games.base.state import State

class RelativeBonus(Reward):
    def __init__(self, start: State, kr: float, a: float | str, warmup: float) -> None: ...

class QualitativeBonus(Reward):
    def __init__(
        self, start: State, kq: float, a: float | str, warmup: float, greed: float, even: float = 0
    ) -> None: ...
