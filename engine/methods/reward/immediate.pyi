from engine.methods.reward.base import Reward
from games.knowledge.immediate_reward import ImmediateReward

class AccumulatedReward(Reward):
    def __init__(self, start: ImmediateReward, horizon: int) -> None: ...
