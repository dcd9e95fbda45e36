"""The blocks of a trunk. Each function reads one from the file, and returns what it computes."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from engine.network.katago.file import SIZES, File
from engine.network.operations import Convolution, Operations, Scaling, Tensor
from engine.network.operations import TransformerOperations as Ops
from engine.network.residual.tiles import Array
from games.support.errors import quote

Block = Callable[[Ops, Tensor], Tensor]
MAX_DEPTH, MAX_HEADS = 8, 128


def folded(layer: Convolution, norm: Scaling) -> Convolution:
    """One layer that does the work of both."""
    return Convolution(layer.kernel * norm.factor, norm.bias, norm.activation)


def normed(file: File, inputs: int) -> Convolution:
    layer = file.convolution(inputs)
    return folded(layer, file.batch_norm(layer.outputs))


def board_size(x: Tensor) -> float:
    """As the networks are told it: −0.5 for 9×9, and 0.5 for 19×19."""
    return (math.sqrt(x.shape[1] * x.shape[2]) - 14) / 10


def pool(ops: Operations, x: Tensor) -> Tensor:
    mean = ops.mean(x)
    return ops.join([mean, mean * board_size(x), ops.maximum(x)])


def pooling(file: File, channels: int) -> tuple[Convolution, Convolution, Convolution]:
    """A convolution, another whose result is pooled, and the matrix that makes of that a bias
    for the first."""
    local, pooled = file.convolution(channels), normed(file, channels)
    spread, norm = file.matrix(3 * pooled.outputs, local.outputs), file.batch_norm(local.outputs)
    spread = replace(folded(spread, norm), activation="identity")
    return replace(folded(local, norm), bias=None), pooled, spread


def ordinary_block(file: File, channels: int) -> Block:
    norm, first = file.batch_norm(channels), normed(file, channels)
    second = file.convolution(first.outputs, channels)
    return lambda ops, x: ops.convolve(second, ops.convolve(first, ops.scale(norm, x)), x)


def pooling_block(file: File, channels: int) -> Block:
    norm, (local, pooled, spread) = file.batch_norm(channels), pooling(file, channels)
    second = file.convolution(local.outputs, channels)

    def run(ops: Ops, x: Tensor) -> Tensor:
        y = ops.scale(norm, x)
        bias = ops.convolve(spread, pool(ops, ops.convolve(pooled, y)))
        return ops.convolve(second, ops.convolve(local, y, bias), x)

    return run


def bottleneck_block(file: File, channels: int) -> Block:
    count, norm = file.integer("number of blocks"), file.batch_norm(channels)
    down = file.convolution(channels)
    inner = stack(file, down.outputs, count)
    inner_norm, up = file.batch_norm(down.outputs), file.convolution(down.outputs, channels)

    def run(ops: Ops, x: Tensor) -> Tensor:
        y = inner(ops, ops.convolve(down, ops.scale(norm, x)))
        return ops.convolve(up, ops.scale(inner_norm, y), x)

    return run


def rms_norm(file: File, channels: int) -> tuple[float, Array]:
    """Its epsilon, and its factors as a column, to be folded into the matrices that follow."""
    file.begin()
    file.size(channels)
    file.is_transformer = True
    return file.positive(), file.array(channels, 1)


def frequencies(file: File, heads: int, pairs: int, learned: bool) -> Array:
    """[heads, pairs, 2]: the angle that a pair of channels turns by, for a step in x and in y."""
    file.begin()
    if learned:
        return file.array(file.size(heads), file.size(pairs), file.size(2))
    theta, half = file.positive(), pairs // 2
    table = np.zeros((heads, pairs, 2), np.float32)
    table[:, :half, 1] = theta ** (-2 * np.arange(half) / pairs)
    table[:, half:, 0] = theta ** (-2 * np.arange(pairs - half) / pairs)
    return table


def attention_block(file: File, channels: int) -> Block:
    """Positions are rotary (Su et al.), and several heads may share their keys and values."""
    heads = file.integer("number of heads", range(1, MAX_HEADS + 1))
    shared = file.integer("number of key heads", [n for n in range(1, heads + 1) if heads % n == 0])
    depth, value_depth = (
        file.integer("size of a head", SIZES[: len(SIZES) // heads]) for _ in "qv"
    )
    rotary, learned = file.flag(), file.flag()
    if rotary and depth % 2:
        raise file.error("rotary positions need an even number of channels")
    epsilon, factor = rms_norm(file, channels)

    def projection(count: int, size: int, parts: int) -> list[Convolution]:
        """With two parts, one gives the first channel of each pair and one the second."""
        matrix = file.matrix(channels, count * size).kernel * factor
        matrix = matrix.reshape(channels, count, size).repeat(heads // count, 1)
        return [
            Convolution(matrix[..., i::parts].reshape(1, 1, channels, -1)) for i in range(parts)
        ]

    queries, keys = projection(heads, depth, 1 + rotary), projection(shared, depth, 1 + rotary)
    values, last = projection(shared, value_depth, 1), file.matrix(heads * value_depth, channels)
    if rotary:
        steps = frequencies(file, shared, depth // 2, learned).repeat(heads // shared, 0)

    @cache
    def turns(height: int, width: int) -> tuple[Scaling, Scaling]:
        y, x = np.indices((height, width), np.float32).reshape(2, -1, 1, 1)
        angles = x * steps[..., 0] + y * steps[..., 1]
        return Scaling(np.cos(angles)), Scaling(np.sin(angles))

    def project(ops: Ops, layers: list[Convolution], x: Tensor) -> Tensor:
        _, height, width, _ = x.shape
        shape = height * width, heads, layers[0].outputs // heads
        parts = [ops.reshape(ops.convolve(layer, x), *shape) for layer in layers]
        if len(parts) == 1:
            return parts[0]
        (a, b), (cos, sin), times = parts, turns(height, width), ops.scale
        return ops.join([times(cos, a) - times(sin, b), times(sin, a) + times(cos, b)])

    def run(ops: Ops, x: Tensor) -> Tensor:
        y = ops.normalize(x, 1, epsilon)
        y = ops.attend(*(project(ops, layers, y) for layers in (queries, keys, values)))
        return ops.convolve(last, ops.reshape(y, *x.shape[1:3], heads * value_depth), x)

    return run


def feed_forward_block(file: File, channels: int) -> Block:
    file.size(channels)
    hidden = file.size()
    if not file.flag():
        raise file.error("it has a feed-forward block without SwiGLU, which Plyout does not know")
    epsilon, factor = rms_norm(file, channels)
    gate = Convolution(file.matrix(channels, hidden).kernel * factor, None, "silu")
    up = Convolution(file.matrix(channels, hidden).kernel * factor)
    down = file.matrix(hidden, channels)

    def run(ops: Ops, x: Tensor) -> Tensor:
        y = ops.normalize(x, 1, epsilon)
        return ops.convolve(down, ops.convolve(gate, y) * ops.convolve(up, y), x)

    return run


BLOCKS = {
    "ordinary_block": ordinary_block,
    "gpool_block": pooling_block,
    "nested_bottleneck_block": bottleneck_block,
    "transformer_attention_block": attention_block,
    "transformer_ffn_block": feed_forward_block,
}


def stack(file: File, channels: int, count: int) -> Block:
    blocks, file.depth = [], file.depth + 1
    if file.depth > MAX_DEPTH:
        raise file.error(f"its blocks are nested more than {MAX_DEPTH} deep")
    for _ in range(count):
        if (kind := file.word()) not in BLOCKS:
            raise file.error(f"the next block is a {quote(kind)}, which Plyout does not know")
        file.begin()
        blocks.append(BLOCKS[kind](file, channels))
    file.depth -= 1

    def run(ops: Ops, x: Tensor) -> Tensor:
        for block in blocks:
            x = block(ops, x)
        return x

    return run
