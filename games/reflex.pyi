from games.expert import Expert
from games.state import State

class Reflex(Expert):
    def sample_step(self, state: State, seed: int) -> int: ...
