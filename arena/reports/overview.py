"""What a reader must know before the figures: what went wrong, and what was played by whom."""

from dataclasses import dataclass

from arena.match.plan import Pairing
from arena.match.played import Played
from arena.reports import wording
from arena.reports.run import Run
from arena.reports.tables import Table
from arena.reports.wording import shown


@dataclass(frozen=True)
class Fault:
    """A player's forfeits for one cause, in all of a run's pairings."""

    player: str
    name: str
    cause: str
    games: list[Played]


def faults(run: Run) -> list[Fault]:
    found: dict[tuple[str, str, str], list[Played]] = {}
    for tally, summary in zip(run.results.tallies, run.summaries, strict=True):
        for each in summary.forfeit_causes:
            games = found.setdefault((each.player, each.name, each.cause), [])
            games += (tally.games[index] for index in each.indices)
    return sorted((Fault(*key, games) for key, games in found.items()), key=lambda f: -len(f.games))


def forfeits_line(run: Run) -> str:
    """Empty if there were none."""
    forfeits, games = sum(s.forfeits for s in run.summaries), sum(s.games for s in run.summaries)
    line = f"{forfeits} of {games} games ended in a forfeit, and count as lost"
    if any(s.forfeits and (s.seats == 1 or s.mean is not None) for s in run.summaries):
        line += "; the returns leave their rounds out"
    return line if forfeits else ""


def warning_tables(run: Run) -> list[Table]:
    rows = [[shown(f.name), f.cause, str(len(f.games))] for f in faults(run)]
    found = [
        Table(f"Forfeits: {forfeits_line(run)}", ["player", "cause", "games"], rows),
        Table("Warnings", [], [[note] for note in run.notes]),
    ]
    return [table for table in found if table.rows]


def setup_table(run: Run) -> Table:
    plan, first = run.plan, run.plan.pairings[0]
    black = {pairing.shown_names[0] for pairing in plan.pairings}
    named = shown(black.pop()) if len(black) == 1 else "each pairing's first player"
    facts = {
        "game": [wording.game_of(pairing) for pairing in plan.pairings],
        "conditions": [each for p in plan.pairings for each in wording.conditions(p, named)],
        "limit": [wording.limits(pairing) for pairing in plan.pairings],
    }
    if plan.kind == "survey":
        facts = {
            "game": facts["game"],
            "player": [f"{first.shown_names[0]} simulations a move, or as the ladder says"],
            "conditions": [f"no forced opening; no resigning; at most {first.max_moves} moves"],
        }
    rows = [[fact, "; ".join(filter(None, dict.fromkeys(each)))] for fact, each in facts.items()]
    openings = {pairing.opening_moves for pairing in plan.pairings}
    if plan.openings:
        rows.append(["openings", f"{len(plan.openings)} from a file"])
    elif plan.kind != "survey" and openings == {first.opening_moves} != {None}:
        rows.append(["random opening moves", str(first.opening_moves)])
    if plan.kind == "sweep":
        rows.append(["player", first.group])
    if plan.kind in ("sweep", "tune"):
        rows.append(["opponent", shown(first.shown_names[1])])
    played = f"{run.results.played} of {plan.total} games"
    if run.results.decided:
        played += f"; the SPRT stopped after {sum(s.games for s in run.summaries)}"
    elif run.results.played < plan.total:
        played += ": the run is unfinished"
    return Table("Set-up", [], [row for row in [*rows, ["played", played]] if row[1]])


def opponent_in(pairing: Pairing) -> str:
    return shown(pairing.players[1]) if pairing.seats > 1 or pairing.takes_turns else "-"


def players_table(run: Run) -> Table:
    """It has no rows if every player goes by its description."""
    if run.plan.kind == "study":
        rows = [
            [run.title_of(p), wording.game_of(p), shown(p.players[0]), opponent_in(p)]
            for p in run.plan.pairings
        ]
        return Table("Players", ["", "game", "player", "opponent"], rows)
    pairs = (each for p in run.plan.pairings for each in zip(p.shown_names, p.players, strict=True))
    rows = [[name, shown(player)] for name, player in dict.fromkeys(pairs) if name != player]
    return Table("Players", ["name", "description"], rows)
