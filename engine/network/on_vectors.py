"""Runs a forward pass on Plyout's own convolution, with NumPy for the steps in between."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.methods.evaluator.residual import convolution, tiles
from engine.methods.evaluator.residual.tiles import INPUT_GROUP, OUTPUT_GROUP, Array
from engine.methods.evaluator.residual.weights import padded
from engine.network.operations import Activation, Convolution, Forward, Scaling

# So many cells go through the layers together, and stay in the cache.
CELLS = 1500


def finish(x: Array, activation: Activation, *terms: Array | None) -> Array:
    """In place."""
    for term in terms:
        if term is not None:
            x += term
    if activation == "relu":
        np.maximum(x, 0, out=x)
    elif activation != "identity":
        # x·e / (e + 1) is SiLU, and with e·(e + 2) / 2 for e it is Mish.
        e = np.exp(np.minimum(x, 20))
        if activation == "mish":
            e *= e * 0.5 + 1
        x *= e
        e += 1
        x /= e
    return x


def laid_out(layer: Convolution, side: int) -> Array:
    """For Winograd's tiles of that side, or else as one matrix."""
    if side:
        taps = layer.kernel.reshape(9, -1, layer.outputs)
        kernel = np.einsum("pt,tio->pio", tiles.kernel_transform(side), taps)
    else:
        kernel = layer.kernel.reshape(-1, layer.outputs)
    return padded(kernel, *kernel.shape[:-1], tiles.rounded_up(layer.outputs, OUTPUT_GROUP))


def windows(x: Array, height: int, width: int) -> Array:
    """A row for each cell, of all that a kernel sees there."""
    if height * width > 1:
        border = (0, 0), (height // 2,) * 2, (width // 2,) * 2, (0, 0)
        x = sliding_window_view(np.pad(x, border), (1, height, width, x.shape[3]))
    return np.ascontiguousarray(x).reshape(-1, height * width * x.shape[-1])


class OnVectors:
    def __init__(self, forward: Forward) -> None:
        self.forward = forward
        self.weights: Callable[..., Array] = lru_cache(maxsize=None)(laid_out)

    def __call__(self, planes: Array, vectors: Array) -> list[Array]:
        boards, rows = planes.transpose(0, 2, 3, 1), vectors[:, None, None]
        step = max(CELLS // planes[0, 0].size, 1)
        parts = [
            self.forward(self, boards[i : i + step], rows[i : i + step])
            for i in range(0, len(boards), step)
        ]
        return [np.concatenate(each) for each in zip(*parts, strict=True)]

    def convolve(self, layer: Convolution, x: Array, added: Array | None = None) -> Array:
        height, width, inputs, outputs = layer.kernel.shape
        if (height, width) != (3, 3) or inputs % INPUT_GROUP or outputs % OUTPUT_GROUP:
            y = convolution.multiply(windows(x, height, width), self.weights(layer, 0))
            y = np.ascontiguousarray(y[:, :outputs]).reshape(*x.shape[:3], outputs)
            return finish(y, layer.activation, layer.bias, added)
        y, bias, residual = tiles.aligned(*x.shape[:3], outputs), layer.bias, added
        if added is not None and added.shape != y.shape:
            bias, residual = added if bias is None else added + bias, None
        if bias is not None:
            bias = np.broadcast_to(bias, (len(x), 1, 1, outputs)).copy()
        kernel = self.weights(layer, tiles.side_for(*x.shape[1:3]))
        rectifies = layer.activation == "relu"
        convolution.forward(np.ascontiguousarray(x), kernel, bias, residual, rectifies, y)
        return y if rectifies else finish(y, layer.activation)

    def scale(self, layer: Scaling, x: Array) -> Array:
        y = np.multiply(x, layer.factor, out=tiles.aligned(*x.shape))
        return finish(y, layer.activation, layer.bias)

    def mean(self, x: Array) -> Array:
        return np.asarray(x.mean((1, 2), keepdims=True))

    def maximum(self, x: Array) -> Array:
        return np.asarray(x.max((1, 2), keepdims=True))

    def join(self, parts: Sequence[Array]) -> Array:
        return np.concatenate(parts, -1)

    def widen(self, x: Array) -> Array:
        return x
