"""Runs a forward pass on Plyout's own convolution, with NumPy for the steps in between."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from engine.network.operations import Activation, Convolution, Forward, Scaling
from engine.network.residual import forward, multiply, scaled, stamped, tiles
from engine.network.residual.tiles import INPUT_GROUP, OUTPUT_GROUP, Array
from engine.network.residual.weights import padded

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


def matrix_of(layer: Convolution) -> Array:
    matrix = layer.kernel[0, 0]
    return padded(matrix, len(matrix), tiles.rounded_up(layer.outputs, OUTPUT_GROUP))


def stamps_of(layer: Convolution) -> Array:
    return layer.kernel[::-1, ::-1].transpose(2, 0, 1, 3).copy()


def transformed(layer: Convolution, side: int) -> Array:
    taps = layer.kernel.reshape(9, -1, layer.outputs)
    kernel = np.einsum("pt,tio->pio", tiles.kernel_transform(side), taps)
    return padded(kernel, *kernel.shape)


class OnVectors:
    def __init__(self, model: Forward) -> None:
        self.model = model
        self.matrix_of, self.stamps_of = cache(matrix_of), cache(stamps_of)
        self.transformed = cache(transformed)

    def __call__(self, planes: Array, vectors: Array) -> list[Array]:
        boards, rows = planes.transpose(0, 2, 3, 1), vectors[:, None, None]
        step = max(CELLS // planes[0, 0].size, 1)
        parts = [
            self.model(self, boards[i : i + step], rows[i : i + step])
            for i in range(0, len(boards), step)
        ]
        return [np.concatenate(each) for each in zip(*parts, strict=True)]

    def convolve(self, layer: Convolution, x: Array, added: Array | None = None) -> Array:
        x, (height, width, inputs, outputs) = np.ascontiguousarray(x), layer.kernel.shape
        if height == width == 1:
            y = multiply(x.reshape(-1, inputs), self.matrix_of(layer))
            y = y[:, :outputs].reshape(*x.shape[:3], outputs)
        elif height == width == 3 and not (inputs % INPUT_GROUP or outputs % OUTPUT_GROUP):
            return self.winograd(layer, x, added)
        else:
            y = stamped(x, self.stamps_of(layer))
        return finish(np.ascontiguousarray(y), layer.activation, layer.bias, added)

    def winograd(self, layer: Convolution, x: Array, added: Array | None) -> Array:
        """It adds a bias for each board and a residual as it goes, and can apply a ReLU."""
        y = tiles.aligned(*x.shape[:3], layer.outputs)
        bias: Array = np.zeros((len(x), layer.outputs), np.float32)
        if layer.bias is not None:
            bias += layer.bias
        if added is not None and added.shape != y.shape:
            bias, added = bias + added[:, 0, 0], None
        kernel = self.transformed(layer, tiles.side_for(*x.shape[1:3]))
        rectifies = layer.activation == "relu"
        forward(x, kernel, bias, added, rectifies, y)
        return y if rectifies else finish(y, layer.activation)

    def scale(self, layer: Scaling, x: Array) -> Array:
        if layer.activation == "relu":
            return scaled(x, layer.factor, layer.bias, 0)
        return finish(scaled(x, layer.factor, layer.bias, -np.inf), layer.activation)

    def mean(self, x: Array) -> Array:
        return np.asarray(x.mean((1, 2), keepdims=True))

    def maximum(self, x: Array) -> Array:
        return np.asarray(x.max((1, 2), keepdims=True))

    def join(self, parts: Sequence[Array]) -> Array:
        return np.concatenate(parts, -1)

    def widen(self, x: Array) -> Array:
        return x
