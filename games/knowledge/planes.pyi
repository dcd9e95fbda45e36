import numpy as np
from numpy.typing import NDArray

from games.base.state import State

class Planes:
    count: int
    height: int
    width: int
    actions: int
    action_planes: int
    @property
    def shape(self) -> tuple[int, int, int]: ...
    def of(self, state: State) -> NDArray[np.float32]: ...
    def action_of(self, state: State, step: int) -> int: ...
    def actions_of(self, state: State, steps: list[int]) -> list[int]: ...
    def symmetries(self) -> list[tuple[NDArray[np.intp], NDArray[np.intp]]]: ...
