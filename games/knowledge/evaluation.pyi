from games.base.state import State

class Evaluator:
    def advantage_in(self, state: State) -> float: ...
