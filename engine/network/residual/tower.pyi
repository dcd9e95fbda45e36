from engine.network.residual.tiles import Array
from engine.network.residual.weights import Layers

class Tower:
    actions: int
    def __init__(self, layers: Layers, shape: tuple[int, ...], takes_priors: bool) -> None: ...
    def __call__(self, planes: Array, priors: Array | None) -> list[Array]: ...
