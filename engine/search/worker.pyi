from collections.abc import Iterable, Mapping
from typing import NamedTuple

from engine.network.evaluator import Leaves
from engine.simulation import Simulation, Trace
from games.base.state import State
from games.knowledge import Ownership

class Counts(NamedTuple):
    simulations: int
    nodes: int
    depth: int

class BestLines:
    lines: dict[int, tuple[float, list[int]]]
    def __init__(self, start: State, brief: bool) -> None: ...

def return_of(start: State, steps: list[int]) -> float | None: ...

class Worker:
    @property
    def best(self) -> BestLines | None: ...
    @property
    def left_unshaped(self) -> bool: ...
    @property
    def ignored_logits(self) -> bool: ...
    def __init__(
        self,
        sim: Simulation,
        root: int,
        methods: tuple[object, ...],
        options: Mapping[str, object],
        leaves: Leaves | None,
    ) -> None: ...
    def open(self) -> None: ...
    def check(self) -> None: ...
    def counts(self) -> Counts: ...
    def dismiss(self) -> None: ...
    def run(self, seconds: float) -> bool: ...
    def step(self) -> Trace | None: ...

def work_together(workers: list[Worker], leaves: Leaves) -> None: ...

class Margins(NamedTuple):
    playouts: float
    total: float
    squares: float

class Owners(NamedTuple):
    playouts: float
    totals: list[float]
    squares: list[float]

class OwnershipRecorder:
    def __init__(self, start: State, ownership: Ownership, cell_steps: list[int]) -> None: ...
    def owners_after(self, first: int | None) -> Owners: ...
    def margins(self) -> dict[int, Margins]: ...

class Helper(Worker): ...

class Leader(Worker):
    def lead(self, helpers: Iterable[Worker]) -> None: ...
