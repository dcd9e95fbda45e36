"""The lead and the ownership that a search of Go expects, from Black's side."""

from typing import Any, NamedTuple

from engine.search.report import Report
from games.go.handicap import Cell


class Outlook(NamedTuple):
    lead: float  # after komi, if the best move is played
    owners: dict[Cell, float]  # in -1..1


def outlook_of(report: Report) -> Outlook | None:
    """None unless the search gathered them."""
    if not (stats := report.ownership) or not stats.overall.playouts:
        return None
    board: Any = report.start
    cells = ((x, y) for x in range(board.width) for y in range(board.height))
    owners = {cell: stats.sign * stats.owner(board.step_at(*cell)) for cell in cells}
    return Outlook(stats.sign * stats.lead_after(report.steps[0])[0], owners)


def lead_text(lead: float) -> str:
    return f"{'W' if lead < 0 else 'B'}+{abs(lead):.1f}"
