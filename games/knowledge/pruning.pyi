from games.base.state import State

class InferiorMoves:
    def kept(self, state: State) -> list[int]: ...
