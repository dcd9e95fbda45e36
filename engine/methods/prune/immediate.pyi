from engine.methods.prune.base import Pruner
from games.knowledge.immediate_reward import ImmediateReward

class ImmediatePruner(Pruner):
    def __init__(self, start: ImmediateReward, eps: float, scale: str, depth: int) -> None: ...
