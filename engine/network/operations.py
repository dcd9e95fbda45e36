"""The few operations that a forward pass is written in, so that each back end can run it.

A tensor is [boards, height, width, channels], and one that has a single vector for each board is
[boards, 1, 1, channels]. Besides these operations, tensors have `+`, `-`, `*` and `shape`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from engine.network.residual.tiles import Array

Tensor = Any
Activation = Literal["identity", "relu", "mish", "silu"]


@dataclass(frozen=True, eq=False)
class Convolution:
    kernel: Array  # [height, width, inputs, outputs]
    bias: Array | None = None
    activation: Activation = "identity"

    @property
    def outputs(self) -> int:
        return int(self.kernel.shape[3])


@dataclass(frozen=True, eq=False)
class Scaling:
    factor: Array
    bias: Array | None = None
    activation: Activation = "identity"


class Operations(Protocol):
    def convolve(self, layer: Convolution, x: Tensor, added: Tensor = None) -> Tensor:
        """activation(the convolution + bias + added), with zeros beyond the edge."""

    def scale(self, layer: Scaling, x: Tensor) -> Tensor:
        """activation(x · factor + bias)"""

    def mean(self, x: Tensor) -> Tensor:
        """Over each board."""

    def maximum(self, x: Tensor) -> Tensor:
        """Over each board."""

    def join(self, parts: Sequence[Tensor]) -> Tensor:
        """Along the last axis."""

    def widen(self, x: Tensor) -> Tensor:
        """To float32, in which whatever follows is then computed."""


class TransformerOperations(Operations, Protocol):
    def normalize(self, x: Tensor, axes: int, epsilon: float) -> Tensor:
        """Divided by its root mean square over the last few axes."""

    def reshape(self, x: Tensor, *shape: int) -> Tensor:
        """Each board's part."""

    def attend(self, queries: Tensor, keys: Tensor, values: Tensor) -> Tensor:
        """Scaled dot-product attention. All are [boards, cells, heads, channels]."""


# From a back end, planes of 0 and 1, and a vector for each board, to a network's outputs.
Forward = Callable[[Any, Tensor, Tensor], list[Tensor]]
