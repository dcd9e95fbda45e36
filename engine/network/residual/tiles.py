"""What a Winograd convolution needs beforehand: the size of its tiles, and its kernel for them."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float32]
# Channels going in, and coming out, are multiples of these.
INPUT_GROUP, OUTPUT_GROUP = 8, 16
# In winograd.h's order.
POINTS = 0, 1, -1, 2, -2, math.inf, 0.5
LINE_BYTES = 64


def rounded_up(count: int, group: int) -> int:
    return -(-count // group) * group


def side_for(height: int, width: int) -> int:
    """The tile that covers the board with the fewest multiplications."""
    return min((4, 5), key=lambda s: math.ceil(height / s) * math.ceil(width / s) * (s + 2) ** 2)


@cache
def kernel_transform(side: int) -> Array:
    """[(side + 2)², 9]: from a 3×3 kernel, in reading order, to its values at the points."""
    points = POINTS[: side + 2]
    rows = [
        np.array([1, p, p * p]) / math.prod(p - q for q in points if q not in (p, math.inf))
        if p != math.inf
        else np.array([0, 0, 1])
        for p in points
    ]
    return np.kron(rows, rows).astype(np.float32)


def aligned(*shape: int) -> Array:
    """Not zeroed. A vector that straddles two lines of the cache takes twice as long to load."""
    size = 4 * math.prod(shape)
    memory = np.empty(size + LINE_BYTES, np.uint8)
    start = -memory.__array_interface__["data"][0] % LINE_BYTES
    return memory[start : start + size].view(np.float32).reshape(shape)
