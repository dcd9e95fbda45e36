"""A survey's tables and plots."""

from collections.abc import Sequence
from typing import Any

from arena.experiments.survey import Variant
from arena.match.stats import Estimate
from arena.reports.canvas import Lettering
from arena.reports.tables import Table, table_of
from arena.reports.wording import percent
from games.support.extras import require

# Each figure's name, and its factor in a plot.
FIGURES = {
    "first_player": ("first player's score, %", 100),
    "draws": ("draws, %", 100),
    "length": ("moves a game", 1),
    "branching": ("legal moves a turn", 1),
    "doubling": ("Elo a doubling", 1),
}
LONE_FIGURES = {
    "mean": ("return", 1),
    "length": FIGURES["length"],
    "branching": FIGURES["branching"],
    "gain": ("return a doubling", 1),
}
MOST_BARS = 40
CURVE_INCHES = 3.6


def names_of(variants: Sequence[Variant]) -> list[str]:
    """Without the words that all of them have."""
    words = [variant.name.split() for variant in variants]
    own = ([word for word in each if not all(word in other for other in words)] for each in words)
    return [" ".join(each) or variant.name for each, variant in zip(own, variants, strict=True)]


def as_share(e: Estimate) -> str:
    return "-" if e.value is None else percent(*vars(e).values())


def as_mean(e: Estimate) -> str:
    if e.value is None:
        return "-"
    return f"{e.value:.1f} " + (
        "(too few games)" if e.low is None else f"({e.low:.1f}-{e.high:.1f})"
    )


def as_elo(e: Estimate) -> str:
    if e.value is not None:
        return f"{e.value:+.0f} ({e.low:+.0f} to {e.high:+.0f})"
    if e.low is not None:
        return f"{e.low:+.0f} or more"
    return "-" if e.high is None else f"{e.high:+.0f} or less"


def as_record(record: list[int], cut: int) -> str:
    return "-".join(map(str, record)) + f", {cut} cut" * bool(cut)


def balance_row(name: str, v: Variant) -> dict[str, str]:
    row = {"": name}
    if v.seats > 1:
        even = f" where {1 / v.seats:.1%} is even" * (v.seats > 2)
        row["W-L-D"] = as_record(v.record, v.cut)
        row |= {"score (95%)": as_share(v.first_player) + even, "draws (95%)": as_share(v.draws)}
        row |= {f"P{seat} (95%)": as_share(e) for seat, e in enumerate(v.seat_scores, start=1)}
    else:
        row["games"] = as_record([sum(v.record)], v.cut)
    return row | ({} if v.mean.value is None else {"return (95%)": v.mean.text()})


def ladder_rows(name: str, v: Variant) -> list[dict[str, str]]:
    rows, total = [], {"": "", "simulations": "all rungs", "W-L-D": ""}
    for r in v.ladder:
        row = {"": name * (r is v.ladder[0]), "simulations": f"{r.against} to {r.sims}"}
        row["W-L-D"] = as_record(r.record, r.cut)
        if v.seats > 1:
            row |= {"score (95%)": as_share(r.score), "Elo (95%)": as_elo(r.elo)}
            total |= {"score (95%)": "", "Elo (95%)": as_elo(v.doubling)}
        if r.mean.value is not None:
            row |= {"return (95%)": r.mean.text(), "gain (95%)": r.gain.text("+")}
            total |= {"return (95%)": "", "gain (95%)": v.gain.text("+")}
        rows.append(row)
    return [*rows, total]


def survey_tables(variants: Sequence[Variant]) -> list[Table]:
    balance, size, ladder = [], [], []
    for name, v in zip(names_of(variants), variants, strict=True):
        balance.append(balance_row(name, v))
        span = f"{min(v.lengths)} to {max(v.lengths)}" if v.lengths else "-"
        size.append([name, as_mean(v.length), span, as_mean(v.branching)])
        ladder += ladder_rows(name, v)
    title = "The first player's advantage, and draws" if variants[0].seats > 1 else "The return"
    return [
        table_of(title, balance),
        Table("Length and branching",
              ["", "moves a game (95%)", "range", "legal moves a turn (95%)"], size),
        table_of("What a doubling of simulations buys", ladder),
    ]  # fmt: skip


def draw_estimate(
    axes: Any, place: float, e: Estimate, colour: Any, factor: float = 1, upright: bool = False
) -> None:
    """Of an infinite value, the interval's other end is drawn, as an arrowhead."""

    def draw(values: list[float], marker: str) -> None:
        points = [place] * len(values), [factor * value for value in values]
        axes.plot(*points[:: 1 if upright else -1], marker, color=colour)

    if e.value is not None:
        draw([e.value], "o")
        draw([end for end in (e.low, e.high) if end is not None], "_-" if upright else "|-")
    elif e.low is not None:
        draw([e.low], "^" if upright else ">")
    elif e.high is not None:
        draw([e.high], "v" if upright else "<")


def draw_figures(
    figure: Any, variants: Sequence[Variant], colours: list[Any], names: list[str]
) -> None:
    figures = FIGURES if variants[0].seats > 1 else LONE_FIGURES
    panels = figure.subplots(1, len(figures), sharey=True)
    for axes, (field, (title, factor)) in zip(panels, figures.items(), strict=True):
        for place, variant in enumerate(variants):
            draw_estimate(axes, place, getattr(variant, field), colours[place], factor)
            line = 100 / variant.seats if field == "first_player" else 0
            axes.plot([line] * 2, [place - 0.5, place + 0.5], color="grey", linewidth=0.8)
        axes.set_title(title, fontsize="medium")
        if factor == 100:
            axes.set_xlim(-5, 105)
    panels[0].set_yticks(range(len(names)), names)
    panels[0].set_ylim(len(names) - 0.5, -0.5)


def draw_curves(figure: Any, variants: Sequence[Variant], colours: list[Any]) -> None:
    lengths, branching, ladder = figure.subplots(1, 3)
    seen = [length for variant in variants for length in variant.lengths] or [0]
    is_lone = variants[0].seats == 1
    # Even, since in many games the parity of the length is the winner.
    width = 2 * ((max(seen) - min(seen)) // (2 * MOST_BARS) + 1)
    edges = [edge - 0.5 for edge in range(min(seen), max(seen) + width + 1, width)]
    for number, (v, colour) in enumerate(zip(variants, colours, strict=True)):
        shares = [100 * count / sum(v.record) for count in v.lengths.values()]
        lengths.hist(list(v.lengths), edges, weights=shares, histtype="step", color=colour, lw=1.5)
        branching.plot(range(1, len(v.branching_by_move) + 1), v.branching_by_move, color=colour)
        aside = 0.5 * ((number + 0.5) / len(variants) - 0.5)
        for place, rung in enumerate(v.ladder):
            draw_estimate(
                ladder, place + aside, rung.gain if is_lone else rung.elo, colour, upright=True
            )
    lengths.set(xlabel="moves a game", ylabel="games, %")
    branching.set(xlabel="move", ylabel="legal moves, on average", ylim=(0, None))
    for axes in lengths, branching:
        axes.xaxis.get_major_locator().set_params(integer=True)
    rungs = variants[0].ladder
    ladder.axhline(0, color="grey", linewidth=0.8)
    ladder.set_xticks(
        range(len(rungs)), [rung.sims for rung in rungs], rotation=45 * (len(rungs) > 6)
    )
    ladder.set_xlim(-0.5, len(rungs) - 0.5)
    measure = "gain in return" if is_lone else "Elo"
    ladder.set(xlabel="simulations, against half as many", ylabel=f"{measure} (95% interval)")


def draw_survey(figure: Any, variants: Sequence[Variant], lettering: Lettering) -> None:
    palette = require("matplotlib", "arena").colormaps["tab20"].colors
    colours = [*palette[::2], *palette[1::2]][: len(variants)]
    heights = figure.get_figheight() - CURVE_INCHES, CURVE_INCHES
    top, bottom = figure.subfigures(2, height_ratios=heights)
    draw_figures(top, variants, colours, [lettering.fit(name, 24) for name in names_of(variants)])
    draw_curves(bottom, variants, colours)
