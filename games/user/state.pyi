from typing import Any

from games.base.state import State
from games.user.adapter import Adapter, Situation

class UserState(State):
    adapter: Adapter
    situation: Situation
    history: tuple[Any, ...]
    def __init__(self, adapter: Adapter) -> None: ...
