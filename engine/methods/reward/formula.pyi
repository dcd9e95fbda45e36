from engine.methods.reward.base import Reward
from engine.methods.reward.definition import Definition
from games.base.state import State

def own_reward(start: State, f: Definition, warmup: float) -> Reward: ...
