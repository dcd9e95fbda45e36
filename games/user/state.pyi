from typing import Any

from games.base.state import State
from games.knowledge import Evaluation, Planes
from games.user.adapter import Adapter, Situation

class UserState(State):
    adapter: Adapter
    situation: Situation
    history: tuple[Any, ...]
    def __init__(self, adapter: Adapter) -> None: ...

class UserPlanes(Planes):
    def __init__(self, state: UserState) -> None: ...

class UserEvaluation(Evaluation): ...
