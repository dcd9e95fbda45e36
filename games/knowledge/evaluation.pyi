from games.base.state import State

class Evaluation:
    def advantage_in(self, state: State) -> float: ...
