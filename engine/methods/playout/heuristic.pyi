from collections.abc import Sequence

from engine.methods.playout.base import Policy
from games.base.state import State

class Advisor:
    needs_amaf: bool

class AdvisedPolicy(Policy):
    def __init__(self, fallback: Policy, advisors: Sequence[Advisor]) -> None: ...

class Decisive(Advisor):
    def __init__(self, start: State) -> None: ...
