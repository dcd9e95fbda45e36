from collections.abc import Callable
from typing import NamedTuple, Self

CHANCE: int
NO_STEP: int

class Result(NamedTuple):
    winner: int | None
    rewards: tuple[float, ...]
    ply: int
    quality: float

class Probe(NamedTuple):
    allowed: list[int]
    playable: list[int]
    winning: int
    saving: int

class State:
    players: int
    step_space: int
    max_choices: int
    max_playout: int
    pass_step: int
    player: int
    ply: int
    partial: bool
    over: bool
    compound: bool
    scored: bool
    outcome: int
    error: BaseException | None
    def copy(self) -> Self: ...
    def advance(self, step: int) -> None: ...
    def look_ahead(self, horizon: int) -> None: ...
    def after_roll(self, step: int, outcome: int) -> Self | None: ...
    def set_turn(self, player: int) -> None: ...
    def legal_steps(self) -> list[int]: ...
    def accepts(self, step: int) -> bool: ...
    def candidate_steps(self) -> list[int]: ...
    def probe(self, seed: int) -> Probe: ...
    def sample_step(self, seed: int, heavy: bool = False) -> int: ...
    def result(self) -> Result: ...
    def playout(self, seed: int, heavy: bool = False) -> tuple[list[tuple[int, int]], Result]: ...
    def repeat_playout(self, seed: int, count: int) -> int: ...

def perft(state: State, moves: int, check: Callable[[], None]) -> int: ...
