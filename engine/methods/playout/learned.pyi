from engine.methods.playout.base import Policy
from games.knowledge.playout_policy import Reflex
from games.base.state import State

class Learned(Policy):
    def __init__(self, start: State, reflex: Reflex) -> None: ...
