from engine.methods.reward.base import Reward
from games.base.state import State

class Quality(Reward):
    def __init__(self, start: State, even: float = 0) -> None: ...

class Score(Reward):
    def __init__(self, start: State, gamma: float) -> None: ...

class Decay(Reward):
    def __init__(self, start: State, gamma: float) -> None: ...
