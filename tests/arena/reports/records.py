"""Runs that are made by hand."""

from dataclasses import replace

from arena.match.plan import Pairing, Plan
from arena.match.played import Played
from arena.match.results import Results
from arena.reports.run import Run

PAIRING = Pairing("go", {"size": "9"}, ["set_preset best", "gtp:gnugo"], 4, sims=1000)
LONE = Pairing("task.py:Task", {}, ["a", "b"], 1000, metric="return", seats=1)


def game(index, winner, reason="rules", moves=0, pairing=PAIRING, number=0, **fields):
    score = 0.5 if winner is None else float(winner == pairing.seat_in(index))
    moves = ["pass"] * moves
    return replace(
        Played(number, index, [], [], [], 0, moves, winner, score, reason, [0, 0]), **fields
    )


def lone_games(own, other, number=0):
    returns = (float(each) for pair in zip(own, other, strict=True) for each in pair)
    return [
        Played(number, i, [], [], [], 0, ["~1", str(x)], 0, 1, "rules", [0], rolls=1, returns=[x])
        for i, x in enumerate(returns)
    ]


def rotations(pairing, winners, number=0):
    seats = range(pairing.seats)
    zeros = [0] * pairing.seats
    return [
        Played(
            number, i, [], [], [], 0, [str(i)], int(w), float(w == i % pairing.seats), "rules",
            zeros, zeros, zeros, shares=[float(seat == w) for seat in seats],
        )
        for i, w in enumerate(winners)
    ]  # fmt: skip


def run_of(folder, games, *pairings, kind="match", **fields):
    return Run(Results(Plan(kind, 1, list(pairings or [PAIRING]), **fields), games), folder)
