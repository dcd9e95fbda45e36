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


def listed(run: Run) -> list[Listed]:
    rows = []
    for tally in run.results.tallies:
        label, names = run.title_of(tally.pairing), tally.pairing.shown_names
        counted = {game.index for game in tally.counted()}
        for index, game in sorted(tally.games.items()):
            black, white = (names[tally.side_at(seat, game)] for seat in (0, 1))
            row = Listed(
                game.pairing, index, label, black, white, game.result, game.score, game.reason,
                len(game.moves), index in counted, run.sgf_of(game),
            )  # fmt: skip
            rows.append(row)
    return rows


def games_table(run: Run, games: list[Listed]) -> Table:
    labelled = any(pairing.label for pairing in run.plan.pairings)
    rows = [
        [
            f"{game.pairing}-{game.index}", *[game.label] * labelled, shown(game.black),
            shown(game.white), game.result, str(game.moves),
            game.reason + " (after the SPRT's stop)" * (not game.counted),
        ]
        for game in games
    ]  # fmt: skip
    head = ["game", *["pairing"] * labelled, *seats(run.plan.pairings), "result", "moves", "ending"]
    return Table("Games", head, rows, [game.sgf for game in games])
