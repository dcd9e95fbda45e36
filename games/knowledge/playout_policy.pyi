from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from games.base.state import State
from games.knowledge.move_model import MoveModel

class PlayoutPolicy(MoveModel):
    learns_by_gradient: ClassVar[bool]
    def sample_step(self, state: State, seed: int) -> int: ...
    def add_gradient(
        self, start: State, playouts: int, seed: int, totals: NDArray[np.float32]
    ) -> float: ...
