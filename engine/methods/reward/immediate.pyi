from engine.methods.prune.base import Pruner
from engine.methods.reward.base import Reward
from games.knowledge.immediate_reward import Scorer

class ImmediateReward(Reward):
    def __init__(self, start: Scorer, horizon: int) -> None: ...

class ImmediatePruner(Pruner):
    def __init__(self, start: Scorer, eps: float, depth: int) -> None: ...
