from games.base.state import State

class Prover:
    def proofs(self, state: State) -> dict[int, bool]: ...
