"""Draws a run in the way that suits its kind."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from arena.match import stats
from arena.match.results import Tally
from arena.reports import curves, survey
from arena.reports.canvas import OURS, PAPER, Lettering, image_of
from arena.reports.run import Cell, Run, standings
from arena.reports.tables import measure_of
from arena.reports.wording import shown

TITLE_WIDTH = 48
ROW_INCHES = 0.42
MOST_POINTS = 1000


@dataclass(frozen=True)
class Plot:
    image: bytes
    key: dict[str, str]  # what the numbers in it stand for


def draw_running_score(axes: Any, tally: Tally) -> None:
    sample, games, scores, intervals = stats.Sample(), list[int](), [], []
    pairs = sum(tally.sample().pentanomial)
    step = math.ceil(pairs / MOST_POINTS)
    for game in tally.counted():
        tally.note(sample, game)
        count = sum(sample.pentanomial)
        if count and 2 * count not in games[-1:] and (pairs - count) % step == 0:
            games.append(2 * count)
            scores.append(sum(i * n for i, n in enumerate(sample.pentanomial)) / 2 / games[-1])
            intervals.append(stats.wilson(scores[-1], stats.effective_games(sample.evidence)))
    lows, highs = ([100 * interval[end] for interval in intervals] for end in (0, 1))
    axes.fill_between(games, lows, highs, color=OURS, alpha=0.2, linewidth=0)
    axes.plot(games, [100 * score for score in scores], color=OURS)
    axes.plot(games[-1:], [100 * score for score in scores[-1:]], "o", color=OURS, clip_on=False)
    axes.axhline(50, color="grey", linewidth=0.8)
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set(xlabel="games", ylabel=curves.SCORE, ylim=(0, 100), xlim=(0, None))


def draw_cells(axes: Any, title: str, cells: list[Cell], lettering: Lettering) -> None:
    played = {place: s for place, (_, s) in enumerate(cells) if s.games}
    values = [100 * s.value for s in played.values()]
    errors = [[100 * (s.value - s.value_low) for s in played.values()]]
    errors.append([100 * (s.value_high - s.value) for s in played.values()])
    axes.errorbar(values, list(played), xerr=errors, fmt="o", color=OURS, capsize=3, label="ours")
    papers = [(100 * p.paper, place) for place, (p, _) in enumerate(cells) if p.paper is not None]
    if papers:
        axes.plot(*zip(*papers, strict=True), "D", color=PAPER, fillstyle="none", label="paper")
        axes.legend(fontsize="small")
    axes.axvline(50, color="grey", linewidth=0.8)
    axes.set_yticks(range(len(cells)), [lettering.fit(s.label) for _, s in cells])
    axes.set(xlabel=f"{measure_of(cells)}, % (95% interval)", ylim=(len(cells) - 0.5, -0.5))
    axes.set_title(lettering.fit(title, TITLE_WIDTH, 3), fontsize="medium")


def draw_ratings(axes: Any, run: Run, lettering: Lettering) -> None:
    ranking = standings(run.summaries)
    places, margins = range(len(ranking)), [row.margin for row in ranking]
    elos = [row.elo for row in ranking]
    axes.errorbar(elos, places, xerr=margins, fmt="o", color=OURS, capsize=3)
    axes.axvline(0, color="grey", linewidth=0.8)
    axes.set_yticks(places, [lettering.fit(shown(row.name)) for row in ranking])
    axes.set(xlabel="Elo (95% interval)", ylim=(len(ranking) - 0.5, -0.5))


def layout(run: Run, lettering: Lettering) -> tuple[tuple[float, float], Callable[[Any], None]]:
    """The figure's size in inches, and what fills it."""
    kind, first = run.plan.kind, run.plan.pairings[0]
    player, opponent = map(shown, first.shown_names)

    def panel(figure: Any, *title: str) -> Any:
        axes = figure.add_subplot()
        lines = "\nagainst ".join(lettering.fit(each, 60) for each in title)
        axes.set_title(lines, fontsize="medium")
        return axes

    if kind == "match":
        return (8, 4), lambda f: draw_running_score(
            panel(f, player, opponent), run.results.tallies[0]
        )
    if kind == "tournament":
        height = max(1 + ROW_INCHES * len(standings(run.summaries)), 3)
        return (8, height), lambda f: draw_ratings(panel(f), run, lettering)
    if kind == "survey":
        height = survey.CURVE_INCHES + 0.9 + ROW_INCHES * len(run.variants)
        return (13, height), lambda f: survey.draw_survey(f, run.variants, lettering)
    if kind == "tune":
        rows = 1 + math.ceil(max(map(len, run.tried), default=0) / 2)
        return (10, 3 * rows), lambda f: curves.draw_tune(f, run, lettering)
    if kind == "sweep" and len(run.swept) == 2:
        down, across, _ = curves.grid_of(run)
        size = max(3 + len(across), 8), max(2 + 0.55 * len(down), 4)
        return size, lambda f: curves.draw_heat_map(panel(f, first.group, opponent), run, lettering)
    numbers = curves.numbers_in([pairing.label for pairing in run.plan.pairings])
    if kind == "sweep" and run.swept and numbers:
        return (8, 4.5), lambda f: curves.draw_curve(
            panel(f, first.group, opponent), run, numbers, lettering
        )
    columns = min(len(run.groups), 2)
    rows = math.ceil(len(run.groups) / columns)
    height = max(1.4 + ROW_INCHES * max(map(len, run.groups.values())), 3.5 * (columns == 1))

    def draw(figure: Any) -> None:
        for index, (title, cells) in enumerate(run.groups.items(), start=1):
            draw_cells(figure.add_subplot(rows, columns, index), title, cells, lettering)

    return (8 if columns == 1 else 13, height * rows), draw


def plot(run: Run, form: str = "png") -> Plot:
    lettering = Lettering()
    return Plot(image_of(*layout(run, lettering), form), lettering.key)
