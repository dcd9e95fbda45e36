from typing import Any

from games.base.state import State
from games.user.adapter import Referee, Situation

class UserState(State):
    referee: Referee
    situation: Situation
    history: tuple[Any, ...]
    def __init__(self, referee: Referee) -> None: ...
