"""Runs that are made by hand."""

from dataclasses import replace

from arena.match.plan import Pairing, Plan
from arena.match.played import Played
from arena.match.results import Results
from arena.reports.run import Run

PAIRING = Pairing("go", {"size": "9"}, ["set_preset best", "gtp:gnugo"], 4, sims=1000)


def game(index, winner, reason="rules", moves=0, pairing=PAIRING, number=0, **fields):
    score = 0.5 if winner is None else float(winner == pairing.seat_in(index))
    moves = ["pass"] * moves
    return replace(
        Played(number, index, [], [], [], 0, moves, winner, score, reason, [0, 0]), **fields
    )


def run_of(folder, games, *pairings, kind="match", **fields):
    return Run(Results(Plan(kind, 1, list(pairings or [PAIRING]), **fields), games), folder)
