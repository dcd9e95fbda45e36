"""Numbers the weights that are being learned, and packs them as a MoveModel reads them.

Small patterns that a symmetry exchanges share a number. Large patterns are too many to have one
each, so a pattern gets its number once its move has been played LEAST_PLAYS times. Until then it
has the number 0, whose weight stays 0.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from games.knowledge import SCALE
from games.knowledge.features import SLOT_BITS, FeatureGroup

LEAST_PLAYS = 3

Integers = NDArray[np.int32]
Floats = NDArray[np.float32]


def least_twins(group: FeatureGroup) -> NDArray[np.int64]:
    """For each feature, the least that a symmetry of the board turns it into."""
    codes = least = np.arange(group.size)
    worth = {cell: group.radix**power for power, cell in enumerate(reversed(group.cells))}
    for a, b, c, d in group.symmetries:
        digits = ((codes // worth[x, y] % group.radix, x, y) for x, y in group.cells)
        image = sum(digit * worth[a * x + b * y, c * x + d * y] for digit, x, y in digits)
        least = np.minimum(least, image)
    return least


def rounded_off(weights: Floats) -> NDArray[np.int8]:
    return np.clip(np.round(weights * SCALE), -127, 127).astype(np.int8)


class Vocabulary:
    def __init__(self, groups: Sequence[FeatureGroup]) -> None:
        self.groups, self.size = groups, 1
        ends = np.cumsum([group.features for group in groups])
        self.starts = ends - [group.features for group in groups]
        self.numbers = np.zeros(ends[-1], np.int32)
        self.plays = np.zeros(ends[-1], np.uint8)
        for index, group in enumerate(groups):
            if not group.is_hashed:
                kinds, kind_of = np.unique(least_twins(group), return_inverse=True)
                self.numbers_in(index)[:] = self.size + kind_of
                self.size += len(kinds)

    def numbers_in(self, index: int) -> Integers:
        return self.numbers[self.starts[index] :][: self.groups[index].features]

    def numbers_of(self, features: Integers) -> Integers:
        numbers: Integers = self.numbers.take(features + self.starts, mode="clip")
        return numbers

    def notice(self, played: Integers) -> None:
        """Count the features of moves that were played."""
        places = (played + self.starts).ravel()
        places, counts = np.unique(places[self.numbers[places] == 0], return_counts=True)
        self.plays[places] = np.minimum(self.plays[places] + counts, LEAST_PLAYS)
        admitted = places[self.plays[places] == LEAST_PLAYS]
        self.numbers[admitted] = self.size + np.arange(len(admitted))
        self.size += len(admitted)

    def pack(self, weights: Floats) -> tuple[bytes, Floats]:
        """The weights as they are stored, and what that leaves of each number's."""
        rounded = rounded_off(weights)
        parts = []
        for index, group in enumerate(self.groups):
            numbers = self.numbers_in(index)
            parts.append(slots_of(numbers, rounded) if group.is_hashed else rounded[numbers])
        return np.concatenate(parts).tobytes(), (rounded / SCALE).astype(np.float32)


def slots_of(numbers: Integers, rounded: NDArray[np.int8]) -> NDArray[np.int8]:
    """Of the hashes that want one slot, the first to be numbered is as a rule the commonest. It
    gets the slot, and the others' weights are set to 0."""
    hashes = np.flatnonzero(numbers)
    hashes = hashes[rounded[numbers[hashes]] != 0]
    hashes = hashes[np.argsort(numbers[hashes])]
    places, first = np.unique(hashes & (1 << SLOT_BITS) - 1, return_index=True)
    slots = np.zeros((1 << SLOT_BITS, 2), np.int8)
    slots[places, 0], slots[places, 1] = hashes[first] >> SLOT_BITS, rounded[numbers[hashes[first]]]
    rounded[numbers[np.delete(hashes, first)]] = 0
    return slots.ravel()
