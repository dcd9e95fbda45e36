from typing import Any

from games.state import State
from games.user.referee import Referee, Situation

class UserState(State):
    referee: Referee
    situation: Situation
    history: tuple[Any, ...]
    def __init__(self, referee: Referee) -> None: ...
