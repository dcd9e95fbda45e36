"""The words, numbers and layers of a KataGo file, one after another.

It is text, which may be gzipped. In a .bin file each array is @BIN@ and then raw float32.
"""

import gzip
import io
import math
import re
import zlib
from collections.abc import Container
from typing import cast, get_args

import numpy as np

from engine.network.operations import Activation, Convolution, Scaling
from engine.network.residual.tiles import Array
from games.support.errors import InputError, quote

MAX_BYTES, MAX_PARTS = 1 << 30, 10_000
# Weights hardly shrink in a gzip file, or by about three times as text.
MAX_PACKING = 100
SIZES, SIDES = range(1, 8193), (1, 3, 5, 7, 9)
# How two kinds of file start, and a key in the metadata of KataGo's ONNX files.
GZIP, ONNX, EXPORTED = b"\x1f\x8b", b"\x08", b"katago.metadataVersion"
BINARY = re.compile(rb"\s{0,100}@BIN@")
WORD = re.compile(rb"\s{0,100}([!-~]{1,200})(?:\s|\Z)")
# A name, a version and a number of planes.
START = re.compile(rb"\s{0,100}[!-~]{1,200}\s{1,100}\d{1,9}\s{1,100}\d{1,9}\s")


def is_katago(content: bytes) -> bool:
    """As opposed to an ONNX file of Plyout's kind."""
    return content.startswith(GZIP) or bool(START.match(content)) or EXPORTED in content


def unpacked(content: bytes) -> bytes:
    if content.startswith(GZIP):
        most = MAX_PACKING * len(content)
        # A whole gzip file ends with its unpacked size, which saves seconds of unpacking.
        if MAX_BYTES < int.from_bytes(content[-4:], "little") <= most:
            raise InputError(f"it is cut short, or unpacks to more than {MAX_BYTES >> 20} MiB")
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
                content = stream.read(1000)
                if START.match(content) or content.startswith(ONNX):
                    stream.rewind()
                    content = stream.read(min(most, MAX_BYTES) + 1)
        except (EOFError, OSError, zlib.error):
            raise InputError("its gzip data is damaged or cut short") from None
        if len(content) > most:
            raise InputError(f"it unpacks to over {MAX_PACKING} times its size, as no network does")
    if len(content) > MAX_BYTES:
        raise InputError(f"it unpacks to more than {MAX_BYTES >> 20} MiB")
    if not START.match(content) and EXPORTED not in content:
        raise InputError("it is not a KataGo network")
    return content


class File:
    def __init__(self, data: bytes) -> None:
        self.data, self.at, self.parts = data, 0, 0
        self.begin()
        self.version = self.integer("version", range(10**9))
        # How deep in blocks the reading is, and whether it has met a part of a transformer.
        self.depth, self.is_transformer = 0, False

    def error(self, fault: str) -> InputError:
        return InputError(f"at {quote(self.part)}, {fault}")

    def word(self) -> str:
        if not (found := WORD.match(self.data, self.at)):
            raise self.error("it is damaged or cut short")
        self.at = found.end()
        return found[1].decode()

    def begin(self) -> None:
        """Every part starts with its name."""
        self.part, self.parts = self.word(), self.parts + 1
        if self.parts > MAX_PARTS:
            raise InputError(f"it has more than {MAX_PARTS:,} layers")

    def integer(self, what: str, allowed: Container[int] = SIZES) -> int:
        if not (word := self.word()).isdigit() or int(word) not in allowed:
            raise self.error(f"the {what} cannot be {quote(word)}")
        return int(word)

    def size(self, needed: int | None = None) -> int:
        return self.integer("number of channels", SIZES if needed is None else [needed])

    def flag(self) -> bool:
        return bool(self.integer("flag", (0, 1)))

    def reserved(self, count: int) -> None:
        for _ in range(count):
            if self.word() != "0":
                raise self.error("it has an option that Plyout does not know")

    def positive(self) -> float:
        if not 0 < (number := float(self.numbers(1)[0])) < math.inf:
            raise self.error(f"{number:g} should be a positive number")
        return number

    def numbers(self, count: int) -> Array:
        try:
            return np.fromiter((float(self.word()) for _ in range(count)), np.float32, count)
        except ValueError:
            raise self.error("it is damaged or cut short") from None

    def array(self, *shape: int) -> Array:
        count, mark = math.prod(shape), BINARY.match(self.data, self.at)
        if (mark.end() + 4 * count if mark else self.at + count) > len(self.data):
            raise self.error("it is damaged or cut short")
        if mark:
            array = np.frombuffer(self.data, "<f4", count, mark.end()).astype(np.float32)
            self.at = mark.end() + 4 * count
        else:
            array = self.numbers(count)
        if not np.isfinite(array).all():
            raise self.error("a weight is not a finite number")
        return array.reshape(shape)

    def convolution(self, inputs: int, outputs: int | None = None) -> Convolution:
        self.begin()
        sides = [self.integer("side of a kernel", SIDES) for _ in range(2)]
        channels = self.size(inputs), self.size(outputs)
        for _ in range(2):
            self.integer("dilation", [1])
        return Convolution(self.array(*sides, *channels))

    def matrix(self, inputs: int, outputs: int | None = None) -> Convolution:
        self.begin()
        return Convolution(self.array(1, 1, self.size(inputs), self.size(outputs)))

    def affine(self, inputs: int, outputs: int | None = None, active: bool = False) -> Convolution:
        matrix = self.matrix(inputs, outputs)
        self.begin()
        bias = self.array(self.size(matrix.outputs))
        return Convolution(matrix.kernel, bias, self.activation() if active else "identity")

    def activation(self) -> Activation:
        self.begin()
        word = self.word() if self.version >= 11 else "ACTIVATION_RELU"
        if (kind := word.removeprefix("ACTIVATION_").lower()) not in get_args(Activation):
            raise self.error(f"it has the activation {quote(word)}, which Plyout does not know")
        return cast(Activation, kind)

    def batch_norm(self, channels: int) -> Scaling:
        """With the activation that follows it."""
        self.begin()
        self.size(channels)
        epsilon, has_factor, has_bias = self.positive(), self.flag(), self.flag()
        mean, variance = self.array(channels), self.array(channels) + np.float32(epsilon)
        if (variance <= 0).any():
            raise self.error("a variance is negative")
        factor = (self.array(channels) if has_factor else 1) / np.sqrt(variance)
        bias = (self.array(channels) if has_bias else 0) - mean * factor
        return Scaling(factor, bias, self.activation())
