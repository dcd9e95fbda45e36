from engine.methods.evaluator.residual.tiles import Array

def is_fast() -> bool: ...
def forward(
    boards: Array,
    kernel: Array,
    bias: Array | None,
    residual: Array | None,
    rectifies: bool,
    output: Array,
) -> None: ...
def kernel_gradient(boards: Array, gradient: Array) -> Array: ...
