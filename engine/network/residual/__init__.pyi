from engine.network.evaluator import BackEnd
from engine.network.residual.tiles import Array
from engine.network.residual.weights import Layers

def is_fast() -> bool: ...
def forward(
    boards: Array,
    kernel: Array,
    bias: Array | None,
    residual: Array | None,
    rectifies: bool,
    output: Array,
) -> None: ...
def multiply(rows: Array, matrix: Array) -> Array: ...
def kernel_gradient(boards: Array, gradient: Array) -> Array: ...
def scaled(x: Array, factor: Array, bias: Array | None, floor: float) -> Array: ...
def stamped(x: Array, stamps: Array) -> Array: ...

class Tower(BackEnd):
    actions: int
    def __init__(
        self,
        layers: Layers,
        shape: tuple[int, ...],
        takes_priors: bool,
        offered: list[bool],
    ) -> None: ...
    def __call__(self, planes: Array, priors: Array | None) -> list[Array | None]: ...
