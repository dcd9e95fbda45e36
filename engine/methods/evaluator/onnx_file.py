"""Refuses an ONNX file that would make the runtime read other files.

The runtime has no switch for that, so this walks the file's Protocol Buffers, by onnx.proto's field
numbers, down to every tensor and operator.
"""

from collections.abc import Iterator

from games.base.errors import InputError, quote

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
        if tag >= 2**32 or wire not in (VARINT, BYTES, *FIXED_SIZES):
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
