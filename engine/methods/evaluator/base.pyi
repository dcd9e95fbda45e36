from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.methods.evaluator.batch import Source
from games.base.rules import Rules
from games.base.state import State

class Evaluator:
    source: Source
    evaluations: int
    def __init__(
        self,
        source: Source,
        rules: Rules[Any],
        start: State,
        with_ownership: bool,
        twin: Evaluator | None = None,
    ) -> None: ...
    def predict(self, states: list[State]) -> tuple[NDArray[np.float32], ...]: ...
