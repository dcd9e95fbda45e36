from engine.methods.prune import Pruner
from engine.methods.reward import Reward
from games.scorer import Scorer

class ImmediateReward(Reward):
    def __init__(self, start: Scorer, horizon: int) -> None: ...

class ImmediatePruner(Pruner):
    def __init__(self, start: Scorer, eps: float, depth: int) -> None: ...
