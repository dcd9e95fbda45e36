"""A run's games, one to a row."""

from dataclasses import dataclass

from arena.reports.run import Run
from arena.reports.tables import Table
from arena.reports.wording import seats, shown


@dataclass(frozen=True)
class Listed:
    pairing: int
    index: int
    label: str
    black: str
    white: str
    result: str
    score: float  # for the pairing's first player
    reason: str
    moves: int
    counted: bool  # not if it came after the SPRT's stop
    sgf: str
    seated: list[str]  # everyone's name; `black` and `white` are the first two
    returns: list[float] | None


def listed(run: Run) -> list[Listed]:
    rows = []
    for tally in run.results.tallies:
        label, names = run.title_of(tally.pairing), tally.pairing.shown_names
        counted = {game.index for game in tally.counted()}
        for index, game in sorted(tally.games.items()):
            seated = [names[side] for side in tally.pairing.sides_in(index)]
            black, white, *_ = *seated, ""
            row = Listed(
                game.pairing, index, label, black, white, game.result, game.score, game.reason,
                game.length, index in counted, run.sgf_of(game), seated, game.returns,
            )  # fmt: skip
            rows.append(row)
    return rows


def games_table(run: Run, games: list[Listed]) -> Table:
    labelled = any(pairing.label for pairing in run.plan.pairings)
    names = seats(run.plan.pairings)
    scored = any(len(game.returns or ()) > 1 for game in games)
    rows = [
        [
            f"{game.pairing}-{game.index}", *[game.label] * labelled, *map(shown, game.seated),
            *["-"] * (len(names) - len(game.seated)), game.result,
            *[", ".join(f"{each:.10g}" for each in game.returns or ())] * scored, str(game.moves),
            game.reason + " (after the SPRT's stop)" * (not game.counted),
        ]
        for game in games
    ]  # fmt: skip
    results = ["result", *["returns"] * scored] if len(names) > 1 else ["return"]
    head = ["game", *["pairing"] * labelled, *names, *results, "moves", "ending"]
    return Table("Games", head, rows, [game.sgf for game in games])
