"""What a search expects: a win rate or a return, and in Go the lead and the ownership."""

from typing import Any, NamedTuple

from engine.methods.final import mean
from engine.search.report import Report
from games.go.handicap import Cell


class Outlook(NamedTuple):
    """From Black's side."""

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


def return_of(report: Report) -> float | None:
    """What the mover can expect to earn from here on. None in a game that has a win rate."""
    if not (report.scored or report.start.scored):
        return None
    return mean(report.branches[0]) if report.branches else 0


def return_text(expected: float) -> str:
    """An estimate is worth three digits."""
    return f"{expected:.0f}" if abs(expected) >= 100 else f"{expected:z.3g}"
