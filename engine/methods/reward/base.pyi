from games.base.state import State

class Reward:
    def __init__(self, start: State) -> None: ...

class Joined(Reward):
    def __init__(self, first: Reward, second: Reward) -> None: ...
