from typing import NamedTuple

from games.state import State

SCALE: int

class Group(NamedTuple):
    name: str
    size: int
    cells: tuple[tuple[int, int], ...] = ()
    radix: int = 0
    symmetries: tuple[tuple[int, int, int, int], ...] = ()

class Expert:
    groups: tuple[Group, ...]
    def use(self, weights: bytes) -> None: ...
    def features(self, state: State, steps: list[int]) -> bytearray: ...
    def ratings(self, state: State, steps: list[int]) -> list[float]: ...
    def kept(self, state: State) -> list[int]: ...
    def proofs(self, state: State) -> dict[int, bool]: ...
