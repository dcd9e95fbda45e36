"""A whole network, in the order of its file: a header, a trunk, a policy head and a value head."""

from dataclasses import replace

import numpy as np

from engine.network.katago.blocks import Block, board_size, normed, pool, pooling, stack
from engine.network.katago.file import File
from engine.network.operations import Convolution, Scaling, Tensor
from engine.network.operations import TransformerOperations as Ops
from games.support.errors import InputError

VERSIONS = range(8, 18)
PLANES, GLOBALS = 22, 19
# Vector units and tensor cores want a multiple of 8. The planes beyond PLANES get no weight.
PADDED_PLANES = 24
# Of the scores, in points, unless the file has its own.
UNIT = 20


def check_kind(version: int, is_human: bool = False) -> None:
    if version not in VERSIONS:
        known = f"{VERSIONS[0]} to {VERSIONS[-1]}"
        raise InputError(f"it is a KataGo network of version {version}; Plyout reads {known}")
    if is_human:
        raise InputError("it is a human-SL network, which also needs the players' ranks")


def first_output(layer: Convolution) -> Convolution:
    """The others are policies for other purposes."""
    return replace(layer, kernel=layer.kernel[..., :1])


class Model:
    def __init__(self, content: bytes) -> None:
        file = File(content)
        try:
            with np.errstate(over="raise"):
                self.read_header(file)
                channels = self.read_trunk(file)
                self.read_policy_head(file, channels)
                self.read_value_head(file, channels)
        except FloatingPointError:
            raise file.error("a weight is too large") from None
        self.is_transformer = file.is_transformer

    def read_header(self, file: File) -> None:
        check_kind(file.version)
        file.integer("number of input planes", [PLANES])
        file.integer("number of global inputs", [GLOBALS])
        units = [file.positive() if file.version >= 13 else UNIT for _ in range(7)]
        self.deviation_unit, self.lead_unit = units[2:4]
        if file.version >= 15:
            check_kind(file.version, is_human=file.word() != "0")
            # Two preferences for how the planes show whose a point is, in rare shapes.
            file.flag()
            file.flag()
            file.reserved(5)

    def read_trunk(self, file: File) -> int:
        file.begin()
        count, channels = file.integer("number of blocks"), file.size()
        # Sizes that the blocks give again.
        for _ in range(4):
            file.word()
        has_rms_norm = file.version >= 15 and file.flag()
        file.reserved(5 if file.version >= 15 else 0)
        padding = (0, 0), (0, 0), (0, PADDED_PLANES - PLANES), (0, 0)
        self.stem = Convolution(np.pad(file.convolution(PLANES, channels).kernel, padding))
        self.globals = file.matrix(GLOBALS, channels)
        self.blocks = stack(file, channels, count)
        self.tip = (rms_tip if has_rms_norm else batch_norm_tip)(file, channels)
        return channels

    def read_policy_head(self, file: File, channels: int) -> None:
        file.begin()
        if file.version >= 17:
            file.size()
            file.reserved(3)
        self.local, self.pooled, self.spread = pooling(file, channels)
        self.moves = first_output(file.convolution(self.local.outputs))
        inputs, self.passing = 3 * self.pooled.outputs, []
        if file.version >= 15:
            self.passing.append(hidden := file.affine(inputs, active=True))
            inputs = hidden.outputs
        self.passing.append(first_output(file.matrix(inputs)))

    def read_value_head(self, file: File, channels: int) -> None:
        file.begin()
        file.reserved(3 if file.version >= 17 else 0)
        self.cells = normed(file, channels)
        self.hidden = file.affine(3 * self.cells.outputs, active=True)
        self.results = file.affine(self.hidden.outputs, 3)
        self.scores = file.affine(self.hidden.outputs, 6 if file.version >= 9 else 4)
        self.owners = file.convolution(self.cells.outputs, 1)

    def __call__(self, ops: Ops, planes: Tensor, vectors: Tensor) -> list[Tensor]:
        x = ops.convolve(self.stem, planes, ops.convolve(self.globals, vectors))
        x = ops.widen(self.tip(ops, self.blocks(ops, x)))

        passing = overview = pool(ops, ops.convolve(self.pooled, x))
        local = ops.convolve(self.local, x, ops.convolve(self.spread, overview))
        for layer in self.passing:
            passing = ops.convolve(layer, passing)

        cells = ops.convolve(self.cells, x)
        mean, size = ops.mean(cells), board_size(x)
        hidden = ops.convolve(self.hidden, ops.join([mean, mean * size, mean * (size**2 - 0.1)]))
        return [
            ops.convolve(self.moves, local),
            passing,
            ops.convolve(self.results, hidden),
            ops.convolve(self.scores, hidden),
            ops.convolve(self.owners, cells),
        ]


def batch_norm_tip(file: File, channels: int) -> Block:
    norm = file.batch_norm(channels)
    return lambda ops, x: ops.scale(norm, x)


def rms_tip(file: File, channels: int) -> Block:
    file.begin()
    file.size(channels)
    file.is_transformer = True
    epsilon, axes = file.positive(), 3 if file.flag() else 1
    file.reserved(1)
    norm = Scaling(file.array(channels), file.array(channels), file.activation())
    return lambda ops, x: ops.scale(norm, ops.normalize(x, axes, epsilon))
