"""A run's results as rows of text, and as JSON and CSV."""

import csv
import io
import json
from dataclasses import asdict, dataclass
from typing import Any

from arena.match import stats
from arena.match.plan import Pairing, Plan
from arena.match.results import Summary, verdict
from games.base.extras import require


@dataclass(frozen=True)
class Table:
    title: str
    head: list[str]
    rows: list[list[str]]


def percent(value: float, low: float, high: float) -> str:
    return f"{100 * value:.1f}% ({100 * low:.1f}-{100 * high:.1f})"


def limits(pairing: Pairing) -> str:
    parts = [f"{pairing.sims} simulations"] * bool(pairing.sims)
    parts += [f"{pairing.movetime:g} s a move"] * bool(pairing.movetime)
    parts += [f"clock {pairing.clock:g}+{pairing.increment:g} s"] * bool(pairing.clock)
    return ", ".join(parts) or "the players' own limits"


def simulations(summary: Summary) -> str:
    return ", ".join(f"{count:.0f}" if count else "-" for count in summary.simulations)


def match_table(plan: Plan, s: Summary) -> Table:
    pairing = plan.pairings[0]
    rows = [
        ["player", s.player],
        ["opponent", s.opponent],
        ["games", f"{s.games}: {s.wins} wins, {s.losses} losses, {s.draws} draws"],
        ["score (95%)", percent(s.score, s.score_low, s.score_high)],
        ["logistic Elo (95%)", f"{s.elo:+.0f} ({s.elo_low:+.0f} to {s.elo_high:+.0f})"],
        ["LOS", f"{s.los:.1%}"],
        ["pairs by points, 0 to 2", " ".join(map(str, s.pentanomial))],
        ["duplicates, forfeits", f"{s.duplicates}, {s.forfeits}"],
        ["seconds a move", f"{s.seconds[0]:.4f}, {s.seconds[1]:.4f}"],
        ["simulations a move", simulations(s)],
    ]
    if plan.sprt:
        bounds = f"Elo {plan.sprt[0]:g} to {plan.sprt[1]:g}"
        rows.append([f"SPRT, {bounds}", f"{s.sprt}: LLR {s.llr:.2f} of ±{stats.SPRT_BOUND:.2f}"])
    options = " ".join(f"{key}={value}" for key, value in pairing.options.items())
    return Table(f"{pairing.game} {options}".strip() + f", {limits(pairing)}", [], rows)


def pairings_table(summaries: list[Summary]) -> Table:
    head = ["pairing", "games", "W-L-D", "score (95%)", "Elo", "LOS", "duplicates", "forfeits"]
    rows = [
        [
            s.label, str(s.games), f"{s.wins}-{s.losses}-{s.draws}",
            percent(s.score, s.score_low, s.score_high), f"{s.elo:+.0f}", f"{s.los:.1%}",
            str(s.duplicates), str(s.forfeits),
        ]
        for s in summaries
    ]  # fmt: skip
    return Table("Pairings", head, rows)


def standings(summaries: list[Summary]) -> list[dict[str, Any]]:
    """Each player's rating and score against each other, strongest first."""
    names = list(dict.fromkeys(name for s in summaries for name in (s.player, s.opponent)))
    outcomes = {
        (names.index(s.player), names.index(s.opponent)): (s.score * s.games, s.games)
        for s in summaries
    }
    rows: list[dict[str, Any]] = []
    for name, (elo, margin) in zip(names, stats.ratings(len(names), outcomes), strict=True):
        scores = {s.opponent: s.score for s in summaries if s.player == name and s.games}
        scores |= {s.player: 1 - s.score for s in summaries if s.opponent == name and s.games}
        rows.append({"player": name, "elo": elo, "margin": margin, "scores": scores})
    return sorted(rows, key=lambda row: -row["elo"])


def cross_table(summaries: list[Summary]) -> Table:
    ranking = standings(summaries)
    rows = [
        [str(place), row["player"], f"{row['elo']:+.0f} ± {row['margin']:.0f}"]
        + [
            f"{row['scores'][other['player']]:.1%}" if other["player"] in row["scores"] else "-"
            for other in ranking
        ]
        for place, row in enumerate(ranking, start=1)
    ]
    return Table("Cross table", ["", "player", "Elo (95%)", *(row[0] for row in rows)], rows)


def groups(plan: Plan, summaries: list[Summary]) -> dict[str, list[tuple[Pairing, Summary]]]:
    grouped: dict[str, list[tuple[Pairing, Summary]]] = {}
    for pairing, summary in zip(plan.pairings, summaries, strict=True):
        grouped.setdefault(pairing.group, []).append((pairing, summary))
    return grouped


def published(pairing: Pairing) -> str:
    if pairing.paper is not None:
        return f"{pairing.paper:.1%}"
    return f"{pairing.claim} 50%" if pairing.claim else ""


def measure_of(cells: list[tuple[Pairing, Summary]]) -> str:
    metrics = {pairing.metric for pairing, _ in cells}
    return metrics.pop() if len(metrics) == 1 else "share of games"


def study_table(title: str, cells: list[tuple[Pairing, Summary]]) -> Table:
    head = ["", "limit", "games", "moves", f"our {measure_of(cells)} (95%)", "paper", "verdict"]
    rows = [
        [
            s.label, limits(pairing) + f" ({simulations(s)} simulations)" * bool(pairing.movetime),
            str(s.games), f"{s.moves:.1f} ± {s.moves_margin:.1f}",
            percent(s.value, s.value_low, s.value_high),
            published(pairing), verdict(pairing, s),
        ]
        for pairing, s in cells
    ]  # fmt: skip
    return Table(title, head, rows)


def tables(plan: Plan, summaries: list[Summary]) -> list[Table]:
    if plan.kind == "match":
        return [match_table(plan, summaries[0])]
    if plan.kind == "study":
        return [study_table(title, cells) for title, cells in groups(plan, summaries).items()]
    return [pairings_table(summaries)] + [cross_table(summaries)] * (plan.kind == "tournament")


def print_tables(plan: Plan, summaries: list[Summary]) -> None:
    rich = require("rich.table", "arena")
    console = require("rich.console", "arena").Console(markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = 1000
    for table in tables(plan, summaries):
        grid = rich.Table(*table.head, box=None, show_header=bool(table.head))
        for row in table.rows:
            grid.add_row(*row)
        console.print(table.title, grid, "", sep="\n")


def to_json(plan: Plan, summaries: list[Summary]) -> str:
    report: dict[str, Any] = asdict(summaries[0]) if len(summaries) == 1 else {}
    report["pairings"] = [asdict(summary) for summary in summaries]
    if plan.kind == "tournament":
        report["ratings"] = standings(summaries)
    return json.dumps(report, indent=1, allow_nan=False)


def to_csv(summaries: list[Summary]) -> str:
    def cell(value: object) -> object:
        """A spreadsheet would run text that begins like a formula."""
        if isinstance(value, list):
            return " ".join(map(str, value))
        risky = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{value}" if risky else value

    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(asdict(summaries[0]))
    writer.writerows(map(cell, asdict(summary).values()) for summary in summaries)
    return text.getvalue()
