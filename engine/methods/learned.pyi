from engine.methods.playout import Policy
from games.reflex import Reflex
from games.state import State

class Learned(Policy):
    def __init__(self, start: State, reflex: Reflex) -> None: ...
