"""Draws a run in the way that suits its kind."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from arena.match import stats
from arena.match.tally import Tally
from arena.reports import curves, survey
from arena.reports.budgets import against, budget_of, common_players, game_names
from arena.reports.canvas import OURS, PAPER, Lettering, image_of
from arena.reports.measures import Measure, measure_of, panels
from arena.reports.run import Cell, Run, standings
from arena.reports.wording import shown

TITLE_WIDTH = 48
ROW_INCHES = 0.42
MOST_POINTS = 1000
MOST_ACROSS = 4


@dataclass(frozen=True)
class Plot:
    image: bytes
    key: dict[str, str]  # what the numbers in it stand for


def running_figure(sample: stats.Sample, measure: Measure) -> list[float]:
    """With the ends of its interval."""
    if not measure.is_share:
        ends = vars(sample.difference.estimate(sample.independence)).values()
        return [math.nan if end is None else end for end in ends]
    score = stats.mean_score(sample.histogram)
    return [100 * x for x in (score, *stats.wilson(score, stats.effective_games(sample.evidence)))]


def draw_running_score(axes: Any, tally: Tally) -> None:
    size, measure = tally.pairing.round_size, measure_of([tally.pairing])
    sample, games, figures = stats.Sample(size), list[int](), []
    rounds = sum(tally.sample().histogram)
    step = math.ceil(rounds / MOST_POINTS)
    for game in tally.counted():
        tally.note(sample, game)
        count = sum(sample.histogram)
        if count and size * count not in games[-1:] and (rounds - count) % step == 0:
            games.append(size * count)
            figures.append(running_figure(sample, measure))
    values, lows, highs = ([figure[part] for figure in figures] for part in range(3))
    axes.fill_between(games, lows, highs, color=OURS, alpha=0.2, linewidth=0)
    axes.plot(games, values, color=OURS)
    axes.plot(games[-1:], values[-1:], "o", color=OURS, clip_on=False)
    axes.axhline(100 * tally.pairing.even, color="grey", linewidth=0.8)
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set(xlabel="games", ylabel=measure.axis, xlim=(0, None))
    if measure.is_share:
        axes.set(ylim=(0, 100))


def draw_cells(
    axes: Any, title: str, measure: Measure, cells: list[Cell], lettering: Lettering
) -> None:
    played = {place: s for place, (_, s) in enumerate(cells) if s.games}
    values, errors = curves.bars(measure, list(played.values()))
    axes.errorbar(values, list(played), xerr=errors, fmt="o", color=OURS, capsize=3, label="ours")
    papers = [(100 * p.paper, place) for place, (p, _) in enumerate(cells) if p.paper is not None]
    if papers:
        axes.plot(*zip(*papers, strict=True), "D", color=PAPER, fillstyle="none", label="paper")
        axes.legend(fontsize="small")
    curves.draw_even(axes, measure, range(len(cells)), [s for _, s in cells], lying=False)
    axes.set_yticks(range(len(cells)), [lettering.fit(s.label) for _, s in cells])
    axes.set(xlabel=measure.axis, ylim=(len(cells) - 0.5, -0.5))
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
    if budget := budget_of(run):
        games = len(set(game_names(run.plan.pairings)))
        columns = math.ceil(games / math.ceil(games / MOST_ACROSS))
        size = max(1.5 + 3.2 * columns, 7), 1.2 + 2.8 * math.ceil(games / columns)

        def draw_budgets(figure: Any) -> None:
            title = against(*common_players(run))
            figure.suptitle(lettering.fit(title, int(11 * size[0])), fontsize="medium")
            curves.draw_budgets(figure, run, budget, columns, lettering)

        return size, draw_budgets
    parts = panels(run)
    is_one_sweep = kind == "sweep" and len(parts) == 1
    if is_one_sweep and len(run.swept) == 2:
        down, across, _ = curves.grid_of(run)
        size = max(3 + len(across), 8), max(2 + 0.55 * len(down), 4)
        return size, lambda f: curves.draw_heat_map(panel(f, first.group, opponent), run, lettering)
    numbers = curves.numbers_in([pairing.label for pairing in run.plan.pairings])
    if is_one_sweep and run.swept and numbers:
        return (8, 4.5), lambda f: curves.draw_curve(
            panel(f, first.group, opponent), run, numbers, lettering
        )
    columns = min(len(parts), 2)
    rows = math.ceil(len(parts) / columns)
    height = max(1.4 + ROW_INCHES * max(len(cells) for *_, cells in parts), 3.5 * (columns == 1))

    def draw(figure: Any) -> None:
        for index, part in enumerate(parts, start=1):
            draw_cells(figure.add_subplot(rows, columns, index), *part, lettering)

    return (8 if columns == 1 else 13, height * rows), draw


def plot(run: Run, form: str = "png") -> Plot:
    lettering = Lettering()
    return Plot(image_of(*layout(run, lettering), form), lettering.key)
