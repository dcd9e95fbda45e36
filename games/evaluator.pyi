from games.state import State

class Evaluator:
    def advantage_in(self, state: State) -> float: ...
