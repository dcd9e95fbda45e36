from engine.methods.playout.base import Playout
from games.base.state import State
from games.knowledge.playout_policy import PlayoutPolicy

class LearnedPlayout(Playout):
    def __init__(self, start: State, policy: PlayoutPolicy) -> None: ...
