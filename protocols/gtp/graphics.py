"""A search, in the drawing language of GoGui and in HexGui's dialect of it."""

from collections.abc import Callable, Iterable
from itertools import takewhile

from engine.search.report import Report, win_rate
from engine.tree.view import Branch
from games.base.state import State

# Writes steps as the controller's moves.
Namer = Callable[[State, list[int]], list[str]]

VARIATION_MOVES = 8
LABELLED_MOVES = 12


def is_point(name: str) -> bool:
    return name[-1].isdigit()


def pairs(labels: Iterable[tuple[str, object]]) -> str:
    """A pass and a swap have no place on the board."""
    return " ".join(f"{name} {label}" for name, label in labels if is_point(name))


def by_point(report: Report, names: Namer, label: Callable[[Branch], object], most: int = 0) -> str:
    branches = report.branches[: most or None]
    moves = names(report.start, [branch.step for branch in branches])
    return pairs(zip(moves, map(label, branches), strict=True))


def visits_label(branch: Branch) -> str:
    """Short enough to fit on a point."""
    visits = round(branch.visits)
    if visits < 10**4:
        return str(visits)
    return f"{visits / 1e3:.0f}k" if visits < 10**6 else f"{visits / 1e6:.1f}M"


def percent_label(branch: Branch) -> str:
    return f"{100 * win_rate(branch):.0f}"


def status(report: Report) -> str:
    return (
        f"TEXT {('Black', 'White')[report.start.player]} wins {report.win_rate:.1%}, "
        f"{report.simulations} simulations, depth {report.depth}"
    )


def variation(report: Report, moves: Iterable[str]) -> str:
    coloured = enumerate(moves, start=report.start.player)
    return "VAR " + " ".join(f"{'BW'[ply % 2]} {move}" for ply, move in coloured)


def visit_squares(report: Report, names: Namer) -> str:
    """Squares in the mover's colour, whose area grows with the visits."""
    most = max((branch.visits for branch in report.branches), default=1)
    sign = 1 - 2 * report.start.player
    return by_point(report, names, lambda branch: f"{sign * (branch.visits / most) ** 0.5:.2f}")


def gogui_live(report: Report, names: Namer) -> str:
    moves = names(report.start, report.lines[0][:VARIATION_MOVES])
    lines = variation(report, moves), f"INFLUENCE {visit_squares(report, names)}", status(report)
    return "\n".join(["gogui-gfx:", *lines, ""])


def hexgui_live(report: Report, names: Namer) -> str | None:
    """It needs every part, in this order, and a variation of at least one stone."""
    moves = list(takewhile(is_point, names(report.start, report.lines[0][:2])))
    if not moves:
        return None
    lines = (
        variation(report, moves),
        f"INFLUENCE {by_point(report, names, lambda b: percent_label(b) + '%', LABELLED_MOVES)}",
        f"LABEL {by_point(report, names, visits_label, LABELLED_MOVES)}",
        status(report),
    )
    return "\n".join(["gogui-gfx:", "uct", *lines, ""])
