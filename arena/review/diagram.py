"""A reviewed move on its board."""

from collections.abc import Iterator, Mapping
from html import escape

from games.base.rules import Move
from games.base.state import State
from games.drawing import svg
from games.drawing.appearance import STONES, Appearance

PLAYED, BETTER = "#dc2626", "#15803d"
OWNERS, LEAST_OWNED = ("#1c1d20", "#fff"), 0.2


def shading(appearance: Appearance, state: State, owners: Mapping[str, float]) -> Iterator[str]:
    """A square that grows with the certainty, except on a stone of the likely owner's."""
    pieces = appearance.pieces(state)
    for cell in appearance.board.cells if appearance.board else ():
        owner = owners.get(cell.name, 0)
        if abs(owner) >= LEAST_OWNED and pieces.get(cell.name) != STONES[owner < 0]:
            paint = f'fill="{OWNERS[owner < 0]}" opacity=".75"'
            yield svg.square(cell, round(0.45 * abs(owner), 2), paint)


def diagram(
    appearance: Appearance,
    state: State,
    played: Move,
    better: Move | None,
    owners: Mapping[str, float],
) -> str:
    """The position before a move, with the stone that it places. A pass has no mark."""
    if appearance.board is None:
        return f"<pre>{escape(appearance.rules.draw(state))}</pre>"
    pieces, spots, marks = (
        appearance.pieces(state),
        appearance.board.spots,
        [*shading(appearance, state, owners)],
    )
    for move, colour, radius in ((played, PLAYED, 0.27), (better or (), BETTER, 0.2)):
        path = appearance.path(state, move)
        if colour == PLAYED and path and path[0][0] is None and (piece := appearance.placed(state)):
            pieces[str(path[0][1])] = piece
        line = svg.points(spots[cell] for hop in path for cell in hop if cell)
        stroke = f'stroke="{colour}" stroke-width=".09" stroke-linecap="round"'
        marks.append(f'<polyline points="{line}" fill="none" {stroke}/>' * any(map(all, path)))
        marks += [svg.circle(*spots[str(cell)], radius, f'fill="{colour}"') for _, cell in path]
    return svg.position(appearance.board, pieces, "".join(marks))
