"""Reads an ONNX file's Protocol Buffers, by onnx.proto's field numbers.

That serves to refuse a file that would make the runtime read other files, for which it has no
switch, and to find the weights of one that needs no runtime.
"""

import hashlib
from collections.abc import Iterator
from typing import Any

from games.support.errors import InputError, quote

# For each message, the fields that hold another that matters.
NESTED = {
    "model": {7: "graph", 20: "training", 25: "function"},
    "training": {1: "graph", 2: "graph"},
    "function": {7: "node", 11: "attribute"},
    "graph": {1: "node", 5: "tensor", 15: "sparse"},
    "node": {5: "attribute"},
    "attribute": {5: "tensor", 6: "graph", 10: "tensor", 11: "graph", 22: "sparse", 23: "sparse"},
    "sparse": {1: "tensor", 2: "tensor"},
    "tensor": {},
}
EXTERNAL_DATA, DATA_LOCATION, OPERATOR = 13, 14, 4
# These hold or name a model that was compiled for some device.
LOADERS = (b"EPContext", b"Snpe")
VARINT, BYTES, FIXED_SIZES = 0, 2, {1: 8, 5: 4}
GRAPH, METADATA = 7, 14  # of a model
WEIGHTS, INPUTS, OUTPUTS = 5, 11, 12  # of a graph
DIMENSION, ELEMENT_TYPE, NAME, RAW_DATA, FLOAT = 1, 2, 8, 9, 1  # of a tensor
DAMAGED = "it is not a whole ONNX file"


def read_varint(data: memoryview, at: int) -> tuple[int, int]:
    value = 0
    for count, byte in enumerate(data[at : at + 10]):
        value |= (byte & 127) << 7 * count
        if byte < 128:
            return value, at + count + 1
    raise InputError(DAMAGED)


def fields_of(data: memoryview) -> Iterator[tuple[int, int | memoryview]]:
    at = 0
    while at < len(data):
        tag, at = read_varint(data, at)
        number, wire = divmod(tag, 8)
        if not 0 < number < 2**29 or wire not in (VARINT, BYTES, *FIXED_SIZES):
            raise InputError(DAMAGED)
        value, at = (FIXED_SIZES[wire], at) if wire in FIXED_SIZES else read_varint(data, at)
        if wire == VARINT:
            yield number, value
        elif (at := at + value) > len(data):
            raise InputError(DAMAGED)
        elif wire == BYTES:
            yield number, data[at - value : at]


def check_self_contained(content: bytes) -> None:
    messages = [("model", memoryview(content))]
    while messages:
        kind, data = messages.pop()
        for number, value in fields_of(data):
            if kind == "tensor" and (
                number == EXTERNAL_DATA or (number == DATA_LOCATION and value)
            ):
                raise InputError("it keeps weights in other files; export it as one file")
            if isinstance(value, int):
                continue
            if kind == "node" and number == OPERATOR and value in LOADERS:
                raise InputError(f"its operator {quote(bytes(value).decode())} loads other files")
            if number in NESTED[kind]:
                messages.append((NESTED[kind][number], value))


def parts_of(data: memoryview, *path: int) -> list[memoryview]:
    """The strings or messages at the end of a path of fields."""
    if not path:
        return [data]
    found = (value for number, value in fields_of(data) if number == path[0])
    return [end for part in found if not isinstance(part, int) for end in parts_of(part, *path[1:])]


def text_of(data: memoryview, field: int) -> str:
    return b"".join(parts_of(data, field)[-1:]).decode(errors="replace")


def numbers_of(data: memoryview, field: int) -> list[int]:
    return [each for number, each in fields_of(data) if number == field and isinstance(each, int)]


class Outline:
    """What a file says of itself."""

    def __init__(self, content: bytes) -> None:
        self.model = memoryview(content)
        notes = parts_of(self.model, METADATA)
        self.notes = {text_of(note, 1): text_of(note, 2) for note in notes}

    def digest(self) -> str:
        """Of the operators and the weights."""
        return hashlib.sha256(b"".join(parts_of(self.model, GRAPH))).hexdigest()

    @property
    def inputs(self) -> dict[str, list[int | str]]:
        """Each with its shape, in which a size that is not fixed has a name."""
        return {
            text_of(each, 1): [
                next(iter(numbers_of(size, 1)), text_of(size, 2))
                for size in parts_of(each, 2, 1, 2, 1)  # its type, tensor, shape and dimensions
            ]
            for each in parts_of(self.model, GRAPH, INPUTS)
        }

    @property
    def outputs(self) -> list[str]:
        return [text_of(each, 1) for each in parts_of(self.model, GRAPH, OUTPUTS)]

    def weights(self) -> dict[str, Any]:
        """Those that are stored as PyTorch stores floats."""
        import numpy as np

        found = {}
        for tensor in parts_of(self.model, GRAPH, WEIGHTS):
            if numbers_of(tensor, ELEMENT_TYPE) == [FLOAT]:
                try:
                    floats = np.frombuffer(b"".join(parts_of(tensor, RAW_DATA)), "<f4")
                    found[text_of(tensor, NAME)] = floats.reshape(numbers_of(tensor, DIMENSION))
                except ValueError:
                    raise InputError(DAMAGED) from None
        return found
