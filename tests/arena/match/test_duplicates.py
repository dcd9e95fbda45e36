"""Games are made distinct, and those that repeat are no evidence."""

from dataclasses import replace

import pytest

from arena.match.openings import Book
from arena.match.plan import Pairing, all_options
from arena.reports.run import standings
from tests.arena.reports.records import PAIRING, game, run_of
from tests.arena.runs import arena, games_in, report

LONG = replace(PAIRING, games=1000)


def openings(name, count, moves=None, **options):
    pairing = Pairing(name, all_options(name, options), [], 2 * count, opening_moves=moves)
    book = Book(1, [])
    return pairing, [book.opening(pairing, 2 * pair) for pair in range(count)]


@pytest.mark.parametrize(
    ("name", "count"), [("breakthrough", 300), ("hex", 100), ("checkers", 100), ("tictactoe", 200)]
)
def test_no_two_default_openings_lead_to_one_position(name, count):
    pairing, drawn = openings(name, count)
    assert len({pairing.rules().identity(pairing.replay(each).state) for each in drawn}) == count


def test_openings_of_a_given_length_are_all_used_before_one_returns():
    _, drawn = openings("tictactoe", 18, moves=1)
    assert len(set(map(tuple, drawn[:9]))) == 9 and drawn[9:] == drawn[:9]


def won(count, distinct):
    return [game(i, i % 2, moves=i // 2 % (distinct // 2), pairing=LONG) for i in range(count)]


def figures(folder, games):
    run = run_of(folder, games, LONG, sprt=[0, 20])
    (s,), margin = run.summaries, standings(run.summaries)[0].margin
    return s.score_low, s.score_high, s.los, s.llr, s.sprt, margin


def test_games_that_are_played_over_and_over_count_as_if_played_once(tmp_path):
    assert figures(tmp_path, won(800, 8)) == pytest.approx(figures(tmp_path, won(8, 8)))
    assert figures(tmp_path, won(800, 8))[4] == "undecided"
    assert figures(tmp_path, won(800, 800))[4] == "H1"


def test_a_score_that_rests_on_one_game_in_one_colour_is_unsure(tmp_path):
    games = [game(i, 0 if i % 4 != 3 else 1, moves=i * (i % 2), pairing=LONG) for i in range(200)]
    (s,) = run_of(tmp_path, games, LONG).summaries
    assert s.independence == pytest.approx(200 / (100**2 + 100))
    assert s.score == 0.75 and s.score_low < 0.5


@pytest.mark.parametrize(("variety", "duplicates"), [(0, 5), (0.1, 0)])
def test_a_handicap_match_of_best(tmp_path, variety, duplicates):
    flags = "--size", 9, "--sims", 30, "--games", 6, "--handicap", 2, "--jobs", 1, "--out", tmp_path
    player = f"best; set_search variety={variety}"
    arena("match", *flags, player, f"{player}; set_selection c=1")
    found = report(tmp_path)
    assert found["duplicates"] == 6 - len({tuple(each["moves"]) for each in games_in(tmp_path)})
    assert found["duplicates"] == duplicates
    if duplicates:
        assert 0.2 < found["los"] < 0.8 and "count them all as 1" in found["notes"][0]
