"""The kinds of feature that describe a move: numbered facts, small patterns and large ones."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

Cell = tuple[int, int]
# The matrix (a, b, c, d) takes (x, y) to (ax + by, cx + dy).
Symmetry = tuple[int, int, int, int]

# A large pattern's feature is a hash. Its low bits choose a slot of two bytes, which holds the
# other bits and the weight, so that only the patterns that were learned take up room.
HASH_BITS = 24
SLOT_BITS = 18


class FeatureGroup(NamedTuple):
    """Features of which a move has exactly one."""

    name: str
    size: int  # in bytes of weights
    cells: tuple[Cell, ...] = ()  # a pattern's, as offsets from the move
    radix: int = 0  # a cell's content counts modulo this
    symmetries: tuple[Symmetry, ...] = ()
    inner: int | None = None  # for a large pattern: how many of its cells the group before has

    @property
    def is_hashed(self) -> bool:
        return self.inner is not None

    @property
    def features(self) -> int:
        return 1 << HASH_BITS if self.is_hashed else self.size


# The groups whose weights add up to a move's rating.
Model = tuple[FeatureGroup, ...]


def pattern(
    name: str, cells: Sequence[Cell], radix: int, symmetries: Sequence[Symmetry]
) -> FeatureGroup:
    """A small pattern, whose feature is the contents of its cells as digits."""
    return FeatureGroup(name, radix ** len(cells), tuple(cells), radix, tuple(symmetries))


def nested(
    name: str, rings: Iterable[Sequence[Cell]], radix: int, symmetries: Sequence[Symmetry]
) -> list[FeatureGroup]:
    """Large patterns, each of which is the one before and another ring."""
    groups, cells = [], tuple[Cell, ...]()
    for ring in rings:
        inner, cells = len(cells), (*cells, *ring)
        title = f"{name} of {len(cells)}"
        groups.append(FeatureGroup(title, 2 << SLOT_BITS, cells, radix, tuple(symmetries), inner))
    return groups
