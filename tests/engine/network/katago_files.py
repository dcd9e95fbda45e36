"""Writes KataGo network files, with seeded random weights."""

import gzip
import math

import numpy as np

CONVOLUTIONAL = ["ordinary", "pooling"]


class Writer:
    def __init__(self, version, activation, seed, binary):
        self.version, self.kind, self.binary = version, activation, binary
        self.random, self.pieces = np.random.default_rng(seed), []

    def words(self, *words):
        self.pieces += [f"{word}\n".encode() for word in words]

    def array(self, count, deviation, mean=0):
        floats = self.random.normal(mean, deviation, count).astype("<f4")
        if self.binary:
            self.pieces.append(b"@BIN@" + floats.tobytes() + b"\n")
        else:
            self.words(" ".join(f"{each:.9g}" for each in floats))

    def convolution(self, inputs, outputs, side=1, gain=1):
        self.words("conv", side, side, inputs, outputs, 1, 1)
        self.array(side * side * inputs * outputs, gain / math.sqrt(inputs) / side)

    def matrix(self, inputs, outputs, gain=1):
        self.words("matrix", inputs, outputs)
        self.array(inputs * outputs, gain / math.sqrt(inputs))

    def affine(self, inputs, outputs):
        self.matrix(inputs, outputs)
        self.words("bias", outputs)
        self.array(outputs, 0.2)

    def activation(self):
        self.words("activation", *[f"ACTIVATION_{self.kind.upper()}"] * (self.version >= 11))

    def norm(self, channels):
        has_factor, has_bias = (self.random.random(2) < 0.7).astype(int)
        self.words("norm", channels, 0.01, has_factor, has_bias)
        for mean in [0, 1] + [1] * has_factor + [0] * has_bias:
            self.array(channels, 0.15, mean)
        self.activation()

    def rms_norm(self, channels):
        self.words("rms", channels, 0.001)
        self.array(channels, 0.15, 1)

    def pooled_bias(self, channels, local, pooled, side):
        self.convolution(channels, local, side)
        self.convolution(channels, pooled, side)
        self.norm(pooled)
        # KataGo's maximum starts from −1, which only the identity could go below.
        self.pieces[-1] = self.pieces[-1].replace(b"ACTIVATION_IDENTITY", b"ACTIVATION_RELU")
        self.matrix(3 * pooled, local, 0.5)
        self.norm(local)

    def ordinary(self, channels):
        self.words("ordinary_block", "block")
        for _ in range(2):
            self.norm(channels)
            self.convolution(channels, channels, 3)

    def pooling(self, channels):
        self.words("gpool_block", "block")
        self.norm(channels)
        self.pooled_bias(channels, 16, 8, 3)
        self.convolution(16, channels, 3)

    def nested(self, channels, blocks=CONVOLUTIONAL):
        self.words("nested_bottleneck_block", "block", len(blocks))
        self.norm(channels)
        self.convolution(channels, channels // 2)
        self.stack(channels // 2, blocks)
        self.norm(channels // 2)
        self.convolution(channels // 2, channels)

    def attention(self, channels, heads=2, shared=2, depth=8, value_depth=8, positions="fixed"):
        self.words("transformer_attention_block", "block", heads, shared, depth, value_depth)
        self.words(int(positions != "none"), int(positions == "learned"))
        self.rms_norm(channels)
        for outputs in heads * depth, shared * depth, shared * value_depth:
            self.matrix(channels, outputs, 1.5)
        self.matrix(heads * value_depth, channels)
        if positions == "learned":
            self.words("frequencies", shared, depth // 2, 2)
            self.array(shared * depth, 0.5)
        elif positions == "fixed":
            self.words("theta", 100.0)

    def feed_forward(self, channels):
        self.words("transformer_ffn_block", "block", channels, 24, 1)
        self.rms_norm(channels)
        for sizes in (channels, 24), (channels, 24), (24, channels):
            self.matrix(*sizes)

    def stack(self, channels, blocks):
        for block in blocks:
            kind, *options = [block] if isinstance(block, str) else block
            getattr(self, kind)(channels, *options)

    def header(self):
        self.words("random", self.version, 22, 19)
        self.words(*[21, 19, 17, 23, 40, 0.25, 150] * (self.version >= 13))
        self.words(*[0] * 8 * (self.version >= 15))

    def trunk(self, channels, blocks, stem, tip):
        self.words("trunk", len(blocks), channels, channels, 16, 8, 8)
        self.words(*[int(tip != "batch"), 0, 0, 0, 0, 0] * (self.version >= 15))
        self.convolution(22, channels, stem, 2)
        self.matrix(19, channels)
        self.stack(channels, blocks)
        if tip == "batch":
            self.norm(channels)
        else:
            self.words("tip", channels, 0.001, int(tip == "board"), 0)
            self.array(channels, 0.15, 1)
            self.array(channels, 0.15)
            self.activation()

    def policy_head(self, channels):
        policies = 4 if self.version == 16 else 2 if self.version >= 12 else 1
        self.words("policy", *[policies, 0, 0, 0] * (self.version >= 17))
        self.pooled_bias(channels, 12, 8, 1)
        self.convolution(12, policies)
        if self.version >= 15:
            self.affine(24, 12)
            self.activation()
        self.matrix(12 if self.version >= 15 else 24, policies, 0.3)

    def value_head(self, channels):
        self.words("value", *[0, 0, 0] * (self.version >= 17))
        self.convolution(channels, 12)
        self.norm(12)
        self.affine(36, 20)
        self.activation()
        self.affine(20, 3)
        self.affine(20, 6 if self.version >= 9 else 4)
        self.convolution(12, 1)


def random_network(
    version=8,
    blocks=CONVOLUTIONAL,
    *,
    channels=32,
    activation="relu",
    stem=3,
    tip="batch",
    seed=0,
    binary=True,
    packed=True,
):
    """A whole file, by default a .bin.gz. A block is the name of a method of `Writer`, or a tuple
    of that and its options. The tip is normalised by `batch`, by `cell` or by `board`."""
    writer = Writer(version, activation, seed, binary)
    writer.header()
    writer.trunk(channels, blocks, stem, tip)
    writer.policy_head(channels)
    writer.value_head(channels)
    content = b"".join(writer.pieces)
    return gzip.compress(content, mtime=0) if packed else content
