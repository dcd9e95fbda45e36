from games.base.state import State
from games.knowledge.features import FeatureGroup

SCALE: int

class MoveModel:
    groups: tuple[FeatureGroup, ...]
    def use(self, weights: bytes) -> None: ...
    def features(self, state: State, steps: list[int]) -> bytearray: ...
    def ratings(self, state: State, steps: list[int]) -> list[float]: ...
