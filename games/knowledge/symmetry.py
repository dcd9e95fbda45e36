"""The index arrays of a board's symmetries, as `Planes.symmetries` returns them."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from games.knowledge import Planes

Indices = NDArray[np.intp]
Symmetry = tuple[Indices, Indices]


def cells_of(planes: Planes) -> Indices:
    """Each cell's index, as a grid to be turned or mirrored."""
    return np.arange(planes.height * planes.width).reshape(planes.height, planes.width)


def grid_images(grid: Indices) -> list[Indices]:
    """The identity and three more reflections and turns, then the four that only a square has."""
    faces = (grid, grid.T) if grid.shape[0] == grid.shape[1] else (grid,)
    return [face[::down, ::across] for face in faces for down in (1, -1) for across in (1, -1)]


def hexagon_images(side: int) -> list[Indices]:
    """The twelve of the hexagon that fills a square in axial coordinates. The corners stay."""
    radius, cells = side // 2, np.arange(side * side).reshape(side, side)
    y, x = np.indices((side, side)) - radius
    return [
        np.where(
            abs(x + y) <= radius, (sign * down + radius) * side + sign * across + radius, cells
        )
        for sign in (1, -1)
        for down, across in permutations((y, x, -x - y), 2)
    ]


def symmetry(
    planes: Planes, image: Indices, order: Sequence[int] = (), action_order: Sequence[int] = ()
) -> Symmetry:
    """`image` holds the cell that each cell is taken from. The orders do the same for the planes
    and the action planes, where those change places."""
    cells = image.ravel()

    def stacked(sources: Sequence[int]) -> Indices:
        return (cells.size * np.array(sources, np.intp)[:, None] + cells).ravel()

    on_board = stacked(action_order or range(planes.action_planes))
    others = np.arange(on_board.size, planes.actions)
    return stacked(order or range(planes.count)), np.concatenate([on_board, others])


def grid_symmetries(planes: Planes) -> list[Symmetry]:
    return [symmetry(planes, image) for image in grid_images(cells_of(planes))]
