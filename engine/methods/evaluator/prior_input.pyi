from typing import Any

import numpy as np
from numpy.typing import NDArray

from games.base.rules import Rules
from games.base.state import State

class PriorInput:
    def __init__(self, rules: Rules[Any], start: State) -> None: ...
    def of(self, state: State) -> NDArray[np.float32]: ...
