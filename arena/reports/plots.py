"""Draws a run: a match's score as it settles, or a figure and its interval for each pairing."""

import io
import math
import textwrap
import warnings
from collections.abc import Callable
from typing import Any

from arena.match import stats
from arena.match.plan import Pairing
from arena.match.results import Results, Summary, Tally
from arena.reports.tables import groups, measure_of
from games.base.extras import require

OURS, PAPER = "#1f5fa8", "#c2410c"
LABEL_WIDTH = 36
TITLE_WIDTH = 48


def draw_running_score(axes: Any, tally: Tally) -> None:
    pentanomial, games, scores, intervals = [0] * 5, [], [], []
    for game in tally.counted():
        if game.index % 2 and (outcome := tally.outcome_of(game.index // 2)) is not None:
            pentanomial[outcome] += 1
            games.append(2 * sum(pentanomial))
            scores.append(sum(i * n for i, n in enumerate(pentanomial)) / 2 / games[-1])
            intervals.append(stats.wilson(scores[-1], stats.effective_games(pentanomial)))
    lows, highs = ([100 * interval[end] for interval in intervals] for end in (0, 1))
    axes.fill_between(games, lows, highs, color=OURS, alpha=0.2, linewidth=0)
    axes.plot(games, [100 * score for score in scores], color=OURS)
    axes.axhline(50, color="grey", linewidth=0.8)
    axes.set(xlabel="games", ylabel="score, % (95% interval)", ylim=(0, 100))


def draw_cells(axes: Any, title: str, cells: list[tuple[Pairing, Summary]]) -> None:
    places = range(len(cells))
    values = [100 * s.value for _, s in cells]
    errors = [[100 * (s.value - s.value_low) for _, s in cells]]
    errors.append([100 * (s.value_high - s.value) for _, s in cells])
    axes.errorbar(values, places, xerr=errors, fmt="o", color=OURS, capsize=3, label="ours")
    papers = [(100 * p.paper, place) for place, (p, _) in enumerate(cells) if p.paper is not None]
    if papers:
        axes.plot(*zip(*papers, strict=True), "D", color=PAPER, fillstyle="none", label="paper")
        axes.legend(fontsize="small")
    axes.axvline(50, color="grey", linewidth=0.8)
    axes.set_yticks(places, [textwrap.fill(s.label, LABEL_WIDTH, max_lines=3) for _, s in cells])
    axes.set(xlabel=f"{measure_of(cells)}, % (95% interval)", ylim=(len(cells) - 0.5, -0.5))
    axes.set_title(textwrap.fill(title, TITLE_WIDTH), fontsize="medium")


def png_of(size: tuple[float, float], draw: Callable[[Any], None]) -> bytes:
    """`draw` fills a figure of so many inches."""
    matplotlib, figures = require("matplotlib", "arena"), require("matplotlib.figure", "arena")
    image = io.BytesIO()
    # A `$` in a player's name is not mathematics, and a missing glyph is no reason to complain.
    with matplotlib.rc_context({"text.parse_math": False}), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        figure = figures.Figure(figsize=size, layout="constrained")
        draw(figure)
        figure.savefig(image, format="png", dpi=90, metadata={"Software": None})
    return image.getvalue()


def plot(results: Results, summaries: list[Summary]) -> bytes:
    """A PNG, with one panel for each group of pairings."""
    panels = groups(results.plan, summaries)
    columns = min(len(panels), 2)
    rows = math.ceil(len(panels) / columns)
    height = max(1.4 + 0.35 * max(map(len, panels.values())), 3.5 if len(panels) == 1 else 0)

    def draw(figure: Any) -> None:
        for index, (title, cells) in enumerate(panels.items(), start=1):
            axes = figure.add_subplot(rows, columns, index)
            if results.plan.kind == "match":
                draw_running_score(axes, results.tallies[0])
            else:
                draw_cells(axes, title, cells)

    return png_of((6.5 * columns, height * rows), draw)
