"""The index arrays of a board's symmetries, as `Planes.symmetries` returns them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from games.knowledge.planes import Planes

Indices = NDArray[np.intp]
Symmetry = tuple[Indices, Indices]


def cells_of(planes: Planes) -> Indices:
    """Each cell's index, as a grid to be turned or mirrored."""
    return np.arange(planes.height * planes.width).reshape(planes.height, planes.width)


def square_images(grid: Indices) -> list[Indices]:
    """The eight turns and reflections of a square, the identity first."""
    return [np.rot90(face, turns) for face in (grid, grid.T) for turns in range(4)]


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


def square_symmetries(planes: Planes) -> list[Symmetry]:
    return [symmetry(planes, image) for image in square_images(cells_of(planes))]
