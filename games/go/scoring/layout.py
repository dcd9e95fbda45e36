"""The chains and the empty spaces of a Go position, and which of them touch."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import TypeVar

from games.go.state import GoState

SIGNS = (1, -1)
T = TypeVar("T")


@dataclass(eq=False)
class Block:
    """A chain, or with no owner a space: connected empty points."""

    owner: int | None
    points: list[int]
    touching: list["Block"] = field(default_factory=list, repr=False)

    def __len__(self) -> int:
        return len(self.points)

    @property
    def head(self) -> int:
        return self.points[0]

    def hold(self, expected: Sequence[float]) -> float:
        """The mean owner of a chain's points, from its own side."""
        return SIGNS[self.owner or 0] * sum(expected[point] for point in self.points) / len(self)


@cache
def neighbours_on(sides: tuple[int, int]) -> dict[int, list[int]]:
    board, (width, height) = GoState(sides, 0), sides
    return {
        board.step_at(x, y): [
            board.step_at(near_x, near_y)
            for near_x, near_y in ((x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1))
            if 0 <= near_x < width and 0 <= near_y < height
        ]
        for y in range(height)
        for x in range(width)
    }


def flood(first: T, onward: Callable[[T], Iterable[T]]) -> list[T]:
    found, seen = [first], {first}
    for each in found:
        for near in onward(each):
            if near not in seen:
                seen.add(near)
                found.append(near)
    return found


class Layout:
    """Of a position, less the stones `removed`."""

    def __init__(self, state: GoState, removed: Iterable[int] = ()) -> None:
        self.neighbours = neighbours_on(state.sides)
        owners = {point: state.owner(point) for point in self.neighbours} | dict.fromkeys(removed)
        # Set up afresh, so that the way to a position has no say in its judgement.
        self.state = GoState(state.sides, state.komi)
        self.state.set_up([(at, owner) for at, owner in owners.items() if owner is not None], 0)
        blocks = [
            Block(owner, points)
            for owner in (0, 1, None)
            for points in self.parts([point for point in owners if owners[point] == owner])
        ]
        self.at = {point: block for block in blocks for point in block.points}
        for block in blocks:
            block.touching = [other for other in self.beside(block.points) if other is not block]
        self.chains = sorted((b for b in blocks if b.owner is not None), key=lambda b: b.head)
        self.spaces = [block for block in blocks if block.owner is None]

    def parts(self, points: Sequence[int]) -> list[list[int]]:
        """Split points into connected sets."""
        left, parts = set(points), []
        for first in points:
            if first in left:
                parts.append(sorted(flood(first, lambda at: left & {*self.neighbours[at]})))
                left.difference_update(parts[-1])
        return parts

    def beside(self, points: Iterable[int]) -> list[Block]:
        return list({self.at[near]: 0 for point in points for near in self.neighbours[point]})

    def owners_beside(self, point: int) -> set[int | None]:
        return {self.at[near].owner for near in self.neighbours[point]}
