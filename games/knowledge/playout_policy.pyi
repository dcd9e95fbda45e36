from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from games.knowledge.move_model import Expert
from games.base.state import State

class Reflex(Expert):
    practises: ClassVar[bool]
    def sample_step(self, state: State, seed: int) -> int: ...
    def practise(
        self, start: State, playouts: int, seed: int, totals: NDArray[np.float32]
    ) -> float: ...
