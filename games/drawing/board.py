"""Where a board's cells lie. Neighbours are one unit apart, and y grows downward."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase
from typing import NamedTuple

Spot = tuple[float, float]

HEXAGON_ROW = math.sqrt(3) / 2


class Cell(NamedTuple):
    name: str
    x: float
    y: float
    # `dark` for a dark square, `star` for a star point, or the colour of the side whose home it is.
    tint: str = ""
    note: str = ""  # another name, written small on the cell


class Label(NamedTuple):
    text: str
    x: float
    y: float


class Border(NamedTuple):
    """An edge of a rhombus, in the colour of the side that must reach it."""

    colour: str
    corner: str  # the cell at which it starts, going clockwise


@dataclass(frozen=True)
class Board:
    surface: str  # lines, squares, tiles, hexagons or holes
    cells: Sequence[Cell]
    labels: Sequence[Label]
    paint: str = "wood"
    borders: Sequence[Border] = ()  # clockwise from the top

    @property
    def row_height(self) -> float:
        return HEXAGON_ROW if self.surface in ("hexagons", "holes") else 1

    @property
    def spots(self) -> dict[str, Spot]:
        return {cell.name: (cell.x, cell.y) for cell in self.cells}

    @property
    def extent(self) -> Spot:
        """How far right and down the cells reach, from 0."""
        return max(cell.x for cell in self.cells), max(cell.y for cell in self.cells)

    def turned(self) -> "Board":
        """As the player opposite sees it."""
        right, bottom = self.extent
        return replace(
            self,
            borders=[*self.borders[2:], *self.borders[:2]],
            cells=[cell._replace(x=right - cell.x, y=bottom - cell.y) for cell in self.cells],
            labels=[each._replace(x=right - each.x, y=bottom - each.y) for each in self.labels],
        )


def rectangle(columns: str, height: int) -> tuple[list[Cell], list[Label]]:
    """Row by row from the top left, with rank 1 at the bottom."""
    cells = [
        Cell(f"{column}{height - y}", x, y)
        for y in range(height)
        for x, column in enumerate(columns)
    ]
    labels = [Label(column, x, y) for x, column in enumerate(columns) for y in (-1, height)]
    labels += [Label(str(height - y), x, y) for y in range(height) for x in (-1, len(columns))]
    return cells, labels


def chequered(cells: Sequence[Cell]) -> list[Cell]:
    """The bottom left square is dark."""
    bottom = cells[-1].y
    return [cell._replace(tint="" if (cell.x + bottom - cell.y) % 2 else "dark") for cell in cells]


def centred_rows(widths: Sequence[int]) -> tuple[list[Cell], list[Label]]:
    """Hexagonal rows, lettered from the top, with their cells numbered from the left."""
    cells, labels = [], []
    for y, (row, width) in enumerate(zip(ascii_lowercase, widths, strict=False)):
        left = (max(widths) - width) / 2
        cells += [Cell(f"{row}{x + 1}", left + x, y * HEXAGON_ROW) for x in range(width)]
        ends = {width: left + width, 1: left - 1}
        labels += [Label(f"{row}{number}", x, y * HEXAGON_ROW) for number, x in ends.items()]
    return cells, labels
