"""Draws a board, and a position on it, as SVG."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from itertools import combinations
from random import Random
from typing import NamedTuple

from games.drawing.appearance import Piece
from games.drawing.board import HEXAGON_ROW, Board, Cell, Spot
from games.drawing.pieces import COLOURS, definitions, id_of


class Paint(NamedTuple):
    frame: str
    light: str
    dark: str
    ink: str  # of lines, and of labels on the frame


PAINTS = {
    "wood": Paint("#e4b867", "#edc982", "#c99a4a", "#4a3414"),
    "walnut": Paint("#5b3d26", "#f0d9b5", "#b58863", "#e6cfa9"),
    "ebony": Paint("#33302e", "#e9dfc9", "#76706a", "#e9dfc9"),
    "slate": Paint("#3b4754", "#dee3e6", "#8ca2ad", "#cfd8de"),
    "paper": Paint("#d9d2c2", "#faf7ef", "#e9e3d5", "#6b6455"),
}
# How far from the outer cells the frame reaches, and the labels stand.
MARGINS = {"squares": (0.92, 0.71), "tiles": (0.8, 0.63), "lines": (1.15, 0.8)}
SHADE = "#dcb263"
HEXAGON = [
    (math.sin(math.pi / 3 * corner) / 3**0.5, -math.cos(math.pi / 3 * corner) / 3**0.5)
    for corner in range(6)
]


def points(spots: Iterable[Spot]) -> str:
    return " ".join(f"{x:.3f},{y:.3f}" for x, y in spots)


def circle(x: float, y: float, radius: float, paint: str) -> str:
    return f'<circle cx="{x:.3f}" cy="{y:.3f}" r="{radius}" {paint}/>'


def square(cell: Cell, side: float, paint: str) -> str:
    corner = f'x="{cell.x - side / 2:.3f}" y="{cell.y - side / 2:.3f}"'
    return f'<rect {corner} width="{side}" height="{side}" {paint}/>'


def hexagon(x: float, y: float, scale: float, paint: str) -> str:
    corners = ((x + across * scale, y + down * scale) for across, down in HEXAGON)
    return f'<polygon points="{points(corners)}" {paint}/>'


def lines(board: Board, paint: Paint) -> Iterator[str]:
    right, bottom = board.extent
    files = (f"M{x} 0V{bottom}" for x in range(1, int(right)))
    ranks = (f"M0 {y}H{right}" for y in range(1, int(bottom)))
    yield f'<g fill="none" stroke="{paint.ink}" stroke-width=".026">'
    yield f'<path d="M0 0{"".join((*files, *ranks))}"/>'
    yield f'<rect width="{right}" height="{bottom}" stroke-width=".05"/></g>'
    for cell in board.cells:
        if cell.tint == "star":
            yield circle(cell.x, cell.y, 0.095, f'fill="{paint.ink}"')


def squares(board: Board, paint: Paint) -> Iterator[str]:
    for cell in board.cells:
        fill = paint.dark if cell.tint else paint.light
        yield square(cell, 1, f'fill="{fill}" shape-rendering="crispEdges"')


def tiles(board: Board, paint: Paint) -> Iterator[str]:
    for cell in board.cells:
        yield square(cell, 0.94, f'rx=".08" fill="{paint.light}"')


def border(board: Board, side: int) -> str:
    """A band between two corner cells. It meets the next band in the middle of the corner."""
    spots = board.spots
    corners = [spots[each.corner] for each in board.borders]
    # The rhombus's corners point these ways, clockwise from the top left.
    outward = ((-1.5, -HEXAGON_ROW), (0.5, -HEXAGON_ROW), (1.5, HEXAGON_ROW), (-0.5, HEXAGON_ROW))
    outer = [
        (x + 0.92 * dx, y + 0.92 * dy) for (x, y), (dx, dy) in zip(corners, outward, strict=True)
    ]
    after = (side + 1) % 4
    shape = points((corners[side], outer[side], outer[after], corners[after]))
    return f'<polygon points="{shape}" fill="{COLOURS[board.borders[side].colour].body}"/>'


def hexagons(board: Board, paint: Paint) -> Iterator[str]:
    yield from (border(board, side) for side in range(len(board.borders)))
    for cell in board.cells:
        fill = SHADE if cell.tint else paint.light
        yield hexagon(cell.x, cell.y, 1, f'fill="{fill}" stroke="{paint.ink}" stroke-width=".026"')


def links(cells: Sequence[Cell]) -> str:
    """The path data of a line between each two neighbours."""
    spots = [(cell.x, cell.y) for cell in cells]
    pairs = (pair for pair in combinations(spots, 2) if math.dist(*pair) < 1.01)
    return "".join(f"M{points(pair)}" for pair in pairs)


def holes(board: Board, paint: Paint) -> Iterator[str]:
    def area(cells: Sequence[Cell], colour: str, width: float) -> str:
        stroke = f'stroke="{colour}" stroke-width="{width}" stroke-linecap="round"'
        return f'<path d="{links(cells)}" {stroke}/>'

    yield area(board.cells, paint.dark, 1.2) + area(board.cells, paint.light, 1.12)
    for tint in sorted({cell.tint for cell in board.cells} - {""}):
        yield area([cell for cell in board.cells if cell.tint == tint], COLOURS[tint].shine, 0.94)
    yield area(board.cells, paint.dark, 0.025)
    for cell in board.cells:
        yield circle(cell.x, cell.y + 0.02, 0.15, 'fill="#fff" opacity=".5"')
        yield circle(cell.x, cell.y, 0.14, 'fill="#6b4a1c"')


SURFACES = {draw.__name__: draw for draw in (lines, squares, tiles, hexagons, holes)}


def view_box(board: Board) -> tuple[float, float, float, float]:
    """Left, top, width and height."""
    right, bottom = board.extent
    across = down = MARGINS.get(board.surface, (1.0,))[0]
    if board.surface not in MARGINS:
        across, down = (1.75, 1.55) if board.borders else (1.55, 1.0)
    return -across, -down, right + 2 * across, bottom + 2 * down


def grain(left: float, top: float, width: float, height: float) -> Iterator[str]:
    """Faint streaks, the same each time."""
    rng = Random(0)
    for _ in range(70):
        x, sway = left + width * rng.uniform(0.03, 0.97), width * rng.uniform(-0.02, 0.02)
        yield (
            f'<path d="M{x:.2f} {top}q{sway:.2f} {height / 2:.2f} 0 {height:.2f}" fill="none" '
            f'stroke="#9a6420" stroke-width="{width * rng.uniform(0.001, 0.012):.3f}" '
            f'opacity="{rng.uniform(0.02, 0.07):.2f}"/>'
        )


def lettering(board: Board, paint: Paint) -> Iterator[str]:
    right, bottom = board.extent
    reach = MARGINS[board.surface][1] if board.surface in MARGINS else math.inf
    size = min(max((max(right, bottom) + 2) / 42, 0.11), 0.42)
    yield f'<g fill="{paint.ink}" font-size="{size:.2f}" text-anchor="middle" opacity=".85">'
    for text, x, y in board.labels:
        x, y = min(max(x, -reach), right + reach), min(max(y, -reach), bottom + reach)
        yield f'<text x="{x:.2f}" y="{y + size * 0.35:.2f}">{escape(text)}</text>'
    for cell in board.cells:
        if cell.note:
            place = f'x="{cell.x - 0.48}" y="{cell.y - 0.32}"'
            yield f'<text {place} font-size=".19" text-anchor="start">{cell.note}</text>'
    yield "</g>"


def document(board: Board, pieces: Iterable[Piece], above: str = "") -> str:
    """The empty board, with the definitions of some pieces, under some more SVG."""
    paint, box = PAINTS[board.paint], view_box(board)
    left, top, width, height = box
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left} {top} {width:.3f} {height:.3f}" '
        'font-family="system-ui, sans-serif">',
        definitions(set(pieces)),
        f'<rect x="{left}" y="{top}" width="{width:.3f}" height="{height:.3f}" '
        f'rx="{width / 90:.3f}" fill="{paint.frame}"/>',
        *(grain(*box) if board.paint == "wood" else ()),
        *SURFACES[board.surface](board, paint),
        *lettering(board, paint),
    ]
    return f"{''.join(parts)}{above}</svg>"


def position(board: Board, pieces: Mapping[str, Piece], above: str = "") -> str:
    spots = board.spots
    placed = "".join(
        f'<use href="#{id_of(piece)}" x="{spots[name][0]:.3f}" y="{spots[name][1]:.3f}"/>'
        for name, piece in pieces.items()
    )
    return document(board, pieces.values(), placed + above)
