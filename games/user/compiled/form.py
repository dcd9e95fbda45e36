"""States, moves and tables as flat memory."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from games.support.errors import InputError

WORD = 8
NUMBERS = int, float, np.integer, np.floating, np.bool_
INSTEAD = {list: "np.array(...)", type(None): "a number, such as -1", str: "a number"}
OTHERWISE = "a NamedTuple for fields, and an array for cells"
WIDENING = bool, int, np.uint64, float


@dataclass(frozen=True)
class Form:
    """Of a number, which takes a word; of an array; or of a tuple, whose parts follow in order."""

    kind: type
    dtype: str = "int64"
    shape: tuple[int, ...] = ()
    parts: tuple["Form", ...] = ()

    @property
    def is_tuple(self) -> bool:
        return issubclass(self.kind, tuple)

    @cached_property
    def size(self) -> int:
        if self.is_tuple:
            return sum(part.size for part in self.parts)
        return -(-math.prod(self.shape) * np.dtype(self.dtype).itemsize // WORD) * WORD

    def placed_parts(self) -> Iterator[tuple[int, "Form"]]:
        offset = 0
        for part in self.parts:
            yield offset, part
            offset += part.size

    def pack(self, value: Any) -> bytes:
        if self.is_tuple:
            return b"".join(part.pack(each) for part, each in zip(self.parts, value, strict=True))
        return np.asarray(value, self.dtype).reshape(self.shape).tobytes().ljust(self.size, b"\0")

    def unpack(self, memory: bytes) -> Any:
        if self.is_tuple:
            parts = (part.unpack(memory[offset:]) for offset, part in self.placed_parts())
            return tuple.__new__(self.kind, parts)
        array = np.frombuffer(memory, self.dtype, math.prod(self.shape))
        return array.reshape(self.shape).copy() if self.shape else self.kind(array[0])

    def __str__(self) -> str:
        if self.is_tuple:
            return f"({', '.join(map(str, self.parts))})"
        return f"{self.dtype}{list(self.shape)}" if self.shape else self.kind.__name__


def form_of(value: object) -> Form:
    if isinstance(value, tuple):
        return Form(type(value), parts=tuple(map(form_of, value)))
    if isinstance(value, np.ndarray) and value.ndim and value.dtype.kind in "biuf":
        return Form(np.ndarray, value.dtype.name, value.shape)
    if not isinstance(value, NUMBERS):
        instead = INSTEAD.get(type(value), OTHERWISE)
        raise InputError(f"it holds a {type(value).__name__}; write {instead}")
    if isinstance(value, int) and not -(2**63) <= value < 2**63:
        raise InputError(f"{value} is too large for 64 bits with a sign; write np.uint64(...)")
    if isinstance(value, float | np.floating):
        return Form(float, "float64")
    if isinstance(value, np.uint64):
        return Form(np.uint64, "uint64")
    return Form(bool if isinstance(value, bool | np.bool_) else int)


@dataclass(frozen=True)
class Table:
    """A constant list, or lists in lists of any lengths. Each is its length and then its items.
    An item that is a list itself is the distance to that, in bytes."""

    depth: int
    item: Form
    memory: bytes


def table_of(value: Sequence[Any]) -> Table:
    depth, items = 1, list(value)
    while items and all(isinstance(each, list | tuple | range | set | frozenset) for each in items):
        if all(isinstance(each, tuple) and is_record(each, items[0]) for each in items):
            break
        depth, items = depth + 1, [inner for each in items for inner in each]
    item = widest({*map(form_of, map(as_64_bits, items))} or {form_of(0)})
    return Table(depth, item, laid_out(value, depth, item))


def as_64_bits(value: object) -> object:
    return np.uint64(value) if isinstance(value, int) and 2**63 <= value < 2**64 else value


def widest(forms: set[Form]) -> Form:
    """One that holds a value of any of them."""
    if all(form.kind in WIDENING for form in forms):
        return max(forms, key=lambda form: WIDENING.index(form.kind))
    (kind, length), *others = {(form.kind, len(form.parts)) for form in forms}
    if others or not length:
        raise InputError("its items differ in form")
    return Form(kind, parts=tuple(widest({f.parts[i] for f in forms}) for i in range(length)))


def is_record(value: object, like: object) -> bool:
    """Whether it is a number, or a short tuple of such, just where the other is."""
    if isinstance(value, tuple) and isinstance(like, tuple):
        return 0 < len(value) == len(like) <= 16 and all(map(is_record, value, like))
    return isinstance(value, NUMBERS) and isinstance(like, NUMBERS)


def laid_out(value: Sequence[Any], depth: int, item: Form) -> bytes:
    if depth == 1:
        return b"".join([np.int64(len(value)).tobytes(), *map(item.pack, value)])
    lists = [laid_out(each, depth - 1, item) for each in value]
    starts = np.cumsum([WORD * (1 + len(lists)), *map(len, lists)])[:-1]
    return b"".join([np.array([len(lists), *starts], np.int64).tobytes(), *lists])
