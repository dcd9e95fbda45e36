"""A reviewed move on its board."""

from html import escape

from games.base.rules import Move
from games.base.state import State
from games.drawing import svg
from games.drawing.look import Look

PLAYED, BETTER = "#dc2626", "#15803d"


def diagram(look: Look, state: State, played: Move, better: Move | None) -> str:
    """The position before a move, with the stone that it places. A pass has no mark."""
    if look.board is None:
        return f"<pre>{escape(look.rules.draw(state))}</pre>"
    pieces, spots, marks = look.pieces(state), look.board.spots, []
    for move, colour, radius in ((played, PLAYED, 0.27), (better or (), BETTER, 0.2)):
        path = look.path(state, move)
        if colour == PLAYED and path and path[0][0] is None and (piece := look.placed(state)):
            pieces[str(path[0][1])] = piece
        line = svg.points(spots[cell] for hop in path for cell in hop if cell)
        stroke = f'stroke="{colour}" stroke-width=".09" stroke-linecap="round"'
        marks.append(f'<polyline points="{line}" fill="none" {stroke}/>' * any(map(all, path)))
        marks += [svg.circle(*spots[str(cell)], radius, f'fill="{colour}"') for _, cell in path]
    return svg.position(look.board, pieces, "".join(marks))
