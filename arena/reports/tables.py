"""A run's results as rows of text."""

from dataclasses import dataclass, field

from arena.experiments.tune import CONFIRMATION, EARLIER, TRIAL
from arena.match import stats
from arena.match.plan import Pairing
from arena.match.results import Summary, is_solo, verdict
from arena.reports import wording
from arena.reports.run import Cell, Run, Standing, standings
from arena.reports.wording import limits, percent, shown


@dataclass(frozen=True)
class Table:
    title: str
    head: list[str]
    rows: list[list[str]]
    links: list[str] = field(default_factory=list)  # for each row's first cell, on a page


def simulations(summary: Summary) -> str:
    return ", ".join(f"{count:.0f}" if count else "-" for count in summary.simulations)


def seconds(summary: Summary) -> str:
    return ", ".join(f"{each:.4f}" for each in summary.seconds)


def by_colour(pairing: Pairing, s: Summary) -> list[str]:
    """The games in one colour come from different pairs, unless the colours are fixed."""

    def record(wins: int, losses: int, draws: int) -> str:
        if not (games := wins + losses + draws) or is_solo(pairing):
            return "-"
        score = (wins + draws / 2) / games
        trials = games * s.independence
        interval = (s.score_low, s.score_high) if games == s.games else stats.wilson(score, trials)
        return f"{wins}-{losses}-{draws}, {percent(score, *interval)}"

    return [record(*s.as_black), record(*s.as_white)]


def match_table(title: str, cell: Cell, sprt: list[float] | None) -> Table:
    pairing, s = cell
    colours = zip(wording.seats([pairing]), by_colour(pairing, s), strict=True)
    rows = [
        ["player", shown(s.player_name)],
        ["opponent", shown(s.opponent_name)],
        ["games", f"{s.games}: {s.wins} wins, {s.losses} losses, {s.draws} draws"],
        ["score (95%)", percent(s.score, s.score_low, s.score_high)],
        ["logistic Elo (95%)", f"{s.elo:+.0f} ({s.elo_low:+.0f} to {s.elo_high:+.0f})"],
        ["LOS", f"{s.los:.1%}"],
        ["pairs by points, 0 to 2", " ".join(map(str, s.pentanomial))],
        *([f"as {colour}, W-L-D", record] for colour, record in colours),
        ["endings", wording.counts(s.endings)],
        ["duplicates, forfeits", f"{s.duplicates}, {s.forfeits}"],
        ["seconds a move", seconds(s)],
        ["simulations a move", simulations(s)],
    ]
    if sprt:
        bounds = f"Elo {sprt[0]:g} to {sprt[1]:g}"
        rows.append([f"SPRT, {bounds}", f"{s.sprt}: LLR {s.llr:.2f} of ±{stats.SPRT_BOUND:.2f}"])
    return Table(title, [], rows if s.games else rows[:3])


def pairings_table(title: str, cells: list[Cell], first: str = "pairing") -> Table:
    head = [first, "games", "W-L-D", "score (95%)", "Elo", "LOS", "duplicates", "forfeits"]
    rows = [
        [
            s.label, str(s.games), f"{s.wins}-{s.losses}-{s.draws}",
            percent(s.score, s.score_low, s.score_high), f"{s.elo:+.0f}", f"{s.los:.1%}",
            str(s.duplicates), str(s.forfeits),
        ] if s.games else [s.label, "0", *"------"]
        for _, s in cells
    ]  # fmt: skip
    return Table(title, head, rows)


def details_table(run: Run) -> Table:
    colours = (f"as {colour}, W-L-D" for colour in wording.seats(run.plan.pairings))
    rows = [
        [run.title_of(p), *by_colour(p, s), wording.counts(s.endings), seconds(s), simulations(s)]
        for p, s in run.cells
    ]
    head = ["", *colours, "endings", "seconds a move", "simulations a move"]
    return Table("Colours, endings and effort", head, rows)


def cross_table(ranking: list[Standing]) -> Table:
    rows = [
        [str(place), shown(row.name), f"{row.elo:+.0f} ± {row.margin:.0f}"]
        + [f"{row.scores[each.key]:.1%}" if each.key in row.scores else "-" for each in ranking]
        for place, row in enumerate(ranking, start=1)
    ]
    return Table("Cross table", ["", "player", "Elo (95%)", *(row[0] for row in rows)], rows)


def published(pairing: Pairing) -> str:
    if pairing.paper is not None:
        return f"{pairing.paper:.1%}"
    return f"{pairing.claim} 50%" if pairing.claim else ""


def measure_of(cells: list[Cell]) -> str:
    metrics = {pairing.metric for pairing, _ in cells}
    return metrics.pop() if len(metrics) == 1 else "share of games"


def study_table(title: str, cells: list[Cell]) -> Table:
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


def tune_tables(run: Run) -> list[Table]:
    trials = pairings_table("Trials", run.groups.get(TRIAL, []), "trial")
    for row, setting in zip(trials.rows, run.tried, strict=True):
        row.insert(1, ", ".join(f"{key}={value}" for key, value in setting.items()))
    trials.head.insert(1, "values")
    found = [trials]
    if best := run.best_trial:
        rows = [[best[1].label, shown(best[1].player)]]
        found.insert(0, Table("The best trial, whose own score is biased upward", [], rows))
    for cell in run.groups.get(CONFIRMATION, []):
        found.insert(0, match_table("The winner, in fresh games", cell, None))
    if EARLIER in run.groups:
        found.append(
            pairings_table("Set aside when the tune was extended", run.groups[EARLIER], "")
        )
    return found


def result_tables(run: Run) -> list[Table]:
    match run.plan.kind:
        case "match":
            return [match_table("Result", run.cells[0], run.plan.sprt)]
        case "study":
            return [study_table(title, cells) for title, cells in run.groups.items()]
        case "tune":
            return tune_tables(run)
        case "tournament":
            return [cross_table(standings(run.summaries)), pairings_table("Pairings", run.cells)]
    return [pairings_table("Pairings", run.cells, ", ".join(run.swept) or "pairing")]
