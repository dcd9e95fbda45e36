"""A review as an HTML page: the win rate and lead through the game, and the worst moves."""

import math
from functools import partial
from html import escape
from typing import Any

from arena.reports.canvas import OURS, PAPER, image_of
from arena.reports.markup import document, image_html, table_html
from arena.reports.tables import Table
from arena.review.analysis import Review
from arena.review.diagram import diagram
from arena.review.judge import Opinion, Reviewed
from games.base.record import state_after
from games.base.rules import Move
from games.go.appearance import GoAppearance
from protocols.common.outlook import lead_text, return_text

LINE_MOVES = 6
NONE = "The review found no mistake."
LEAD = "#15803d"


def rate_name(review: Review) -> str:
    return "expected total" if review.has_scores else f"{review.appearance.sides[0]}'s win rate"


def height_of(opinion: Opinion) -> float:
    return 100 * opinion.black_wins if opinion.total is None else opinion.total


def figure_text(opinion: Opinion) -> str:
    return f"{opinion.black_wins:.1%}" if opinion.total is None else return_text(opinion.total)


def draw_graph(review: Review, worst: list[Reviewed], figure: Any) -> None:
    axes = figure.add_subplot()
    (draw_totals if review.has_scores else draw_win_rates)(review, axes)
    for move in worst:
        spot = move.case.number, height_of(move.after)
        axes.plot(*spot, "o", color=PAPER, zorder=3)
        axes.annotate(str(move.case.number), spot, (4, 4), textcoords="offset points", color=PAPER)
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set(xlabel="after move")


def draw_totals(review: Review, axes: Any) -> None:
    for player, (side, colour) in enumerate(
        zip(review.appearance.sides, (OURS, LEAD), strict=False)
    ):
        moves = [move for move in review.moves if move.case.turn.player == player]
        totals = [move.after.total for move in moves]
        axes.plot([move.case.number for move in moves], totals, ".-", color=colour, label=side)
    axes.set(ylabel=rate_name(review))
    axes.legend()


def draw_win_rates(review: Review, axes: Any) -> None:
    opinions = [review.moves[0].before, *(move.after for move in review.moves)]
    numbers = [review.moves[0].case.number - 1, *(move.case.number for move in review.moves)]
    axes.plot(numbers, list(map(height_of, opinions)), color=OURS)
    axes.axhline(50, color="grey", linewidth=0.8)
    axes.set(ylabel=f"{rate_name(review)}, %", ylim=(-2, 102))
    if review.has_leads:
        leads = [each.outlook.lead if each.outlook else math.nan for each in opinions]
        right = axes.twinx()
        right.plot(numbers, leads, color=LEAD, linewidth=1)
        # A lead of 0 lies on the line of 50%.
        most = max(map(abs, right.get_ylim()))
        right.set_ylim(-most, most)
        right.set_ylabel("Black's lead, points", color=LEAD)
        axes.yaxis.label.set_color(OURS)


def names_of(review: Review, move: Reviewed, line: list[Move]) -> str:
    state, names = move.case.state, []
    for each in line:
        names.append(review.appearance.spell(state, each))
        state = state_after(state, each)
    return " ".join(names)


def figure_html(review: Review, move: Reviewed) -> str:
    player, played = move.case.turn.player, move.case.turn.move
    before, after = (abs(player - each.black_wins) for each in (move.before, move.after))
    change = f"win rate {'fell' if move.loss > 0 else 'went'} from {before:.0%} to {after:.0%}"
    if review.has_scores:
        change = f"expected total fell from {figure_text(move.before)} to {figure_text(move.after)}"
    points, owners = "", {}
    if isinstance(review.appearance, GoAppearance) and (old := move.before.outlook):
        owners = {review.appearance.name(*cell): owner for cell, owner in old.owners.items()}
        if move.points_lost > 0 and (new := move.after.outlook):
            leads = f"from {lead_text(old.lead)} to {lead_text(new.lead)}"
            points = f"It lost {move.points_lost:.1f} points, {leads}. "
    caption = (
        f"Move {move.case.number}: {review.appearance.sides[player]} played "
        f"{names_of(review, move, [played])}, and the {change}. {points}"
        f"Better: {names_of(review, move, move.before.line[:LINE_MOVES])}."
    )
    board = diagram(
        review.appearance, move.case.state, played, next(iter(move.before.line), None), owners
    )
    return f"<figure>{board}<figcaption>{escape(caption)}</figcaption></figure>\n"


def lead_cells(move: Reviewed) -> list[str]:
    outlook = move.after.outlook
    return [lead_text(outlook.lead) if outlook else "", f"{max(move.points_lost, 0):.1f}"]


def moves_table(review: Review) -> Table:
    def loss_text(loss: float) -> str:
        return return_text(loss) if review.has_scores else f"{100 * loss:.1f}"

    rows = [
        [
            str(move.case.number), review.appearance.sides[move.case.turn.player],
            names_of(review, move, [move.case.turn.move]),
            names_of(review, move, move.before.line[:1]), figure_text(move.after),
            loss_text(max(move.loss, 0)), *lead_cells(move) * review.has_leads,
        ]
        for move in review.moves
    ]  # fmt: skip
    head = ["move", "by", "played", "Plyout's choice", f"{rate_name(review)} after", "loss"]
    head += ["lead after", "points lost"] * review.has_leads
    return Table("Every move", head, rows)


def review_page(review: Review, count: int) -> bytes:
    worst = review.worst(count)
    result = f"Result: {review.result}. " if review.result else ""
    key = "Red marks the move played, and green Plyout's choice."
    key += " Squares show each point's likely owner before the move." * review.has_leads
    parts = [
        f"<p>{escape(result + review.method)}\n",
        *(f"<p>About the record: {escape(note)}.\n" for note in review.transcript.notes),
        image_html(image_of((11, 3.5), partial(draw_graph, review, worst)), rate_name(review)),
        f"<h2>The worst moves</h2>\n<p>{key if worst else NONE}</p>\n",
        *(figure_html(review, move) for move in worst),
        table_html(moves_table(review)),
    ]
    players = (
        f"{name or side} ({side})"
        for name, side in zip(
            [*review.transcript.names, "", ""], review.appearance.sides, strict=False
        )
    )
    return document(" against ".join(players), "".join(parts))
