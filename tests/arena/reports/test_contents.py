import csv
import io
import json
import re
from dataclasses import replace

import pytest

from arena.reports import exports
from arena.reports.page import pages
from arena.reports.plots import Plot
from arena.reports.run import read_run
from arena.reports.terminal import print_report
from tests.arena.reports.records import PAIRING, game, run_of
from tests.released.surface import STORED

NO_PLOT = Plot(b"", {})
NAMED = replace(PAIRING, names=["ours", "GNU Go"])
FORFEITED = [
    game(0, 0, "forfeit: crashed", stderr="unknown flag <x>"),
    game(1, 1, "forfeit: illegal move: A1 is occupied"),
    game(2, 0, "forfeit: illegal move: B2 is ko", moves=1),
    game(3, 0, "forfeit: no answer in time", moves=1),
]


def text_of(run, capsys, **options):
    print_report(run, **options)
    return re.sub(" +", " ", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("played", "simulations"),
    [
        (game(0, 0, moves=7, opening=2), [3000, 2000]),
        (game(1, 0, moves=4, opening=1), [1000, 2000]),
        (game(0, 0, "resignation", moves=3), [2000, 2000]),
        (game(0, 1, "forfeit: illegal move: no", moves=2), [2000, 1000]),
        (game(0, 0, "forfeit: crashed", moves=2), [1000, 1000]),
        (game(1, 0, moves=4, turns=[7, 2]), [7000, 2000]),
    ],
)
def test_effort_is_divided_by_each_players_own_turns(tmp_path, played, simulations):
    played = replace(played, simulations=simulations, seconds=[n / 500 for n in simulations])
    (summary,) = run_of(tmp_path, [played]).summaries
    assert (summary.simulations, summary.seconds) == ([1000, 1000], [2, 2])


def test_a_released_match_has_the_simulations_that_it_asked_for():
    assert read_run(STORED / "match").summaries[0].simulations == [30, 30]


def test_fixed_colours_keep_the_players_in_their_seats(tmp_path, capsys):
    fixed = replace(
        NAMED, fixed_colours=True, handicap=2, rule_set="japanese", max_moves=90, adjudicate=0.95
    )
    games = [game(i, i // 3, pairing=fixed, turns=[1, 1], seconds=[5, 1]) for i in range(4)]
    run = run_of(tmp_path, games, fixed)
    (s,) = run.summaries
    assert (s.as_black, s.as_white, s.seconds, s.duplicates) == ([3, 1, 0], [0, 0, 0], [5, 1], 3)
    text = text_of(run, capsys, with_games=True)
    assert "handicap 2; japanese rules; fixed colours: ours is Black; at most 90 moves" in text
    assert "win rate of 95%" in text and "go size=9" in text and "1000 simulations" in text
    assert "GNU Go gtp:gnugo" in text and "0-3 ours GNU Go W+" in text


def test_colours_and_endings_are_counted(tmp_path):
    games = [game(0, 0), game(1, 0, "resignation"), game(2, None, "move limit"), game(3, 0)]
    (s,) = run_of(tmp_path, games).summaries
    assert (s.as_black, s.as_white) == ([1, 0, 1], [0, 2, 0])
    assert s.endings == {"rules": 2, "resignation": 1, "move limit": 1}


@pytest.mark.parametrize("kind", ["match", "tournament", "sweep", "study"])
def test_every_form_lists_forfeits_and_notes(tmp_path, capsys, kind):
    run = run_of(tmp_path, FORFEITED, NAMED, kind=kind, notes=["no komi in UGI"])
    text = text_of(run, capsys)
    assert text.startswith("Forfeits: 4 of 4") and "no komi in UGI" in text
    assert "GNU Go illegal move 2" in text and "ours no answer in time 1" in text
    page = pages(run, NO_PLOT)["report.html"].decode()
    assert max(map(page.index, ["unknown flag &lt;x&gt;", "no komi"])) < page.index("Set-up")
    found = json.loads(exports.to_json(run))
    assert found["notes"] == ["no komi in UGI"] and found["forfeits_by_player"][0] == {
        "player": "gtp:gnugo", "name": "GNU Go", "cause": "illegal move", "games": 2,
    }  # fmt: skip
    (row,) = csv.DictReader(io.StringIO(exports.to_csv(run)))
    assert "GNU Go: crashed (1)" in row["forfeit_causes"] and row["notes"] == "no komi in UGI"


def test_the_released_fields_come_first_and_in_their_order():
    then = list(json.loads((STORED / "match/report.json").read_text())["pairings"][0])
    run = read_run(STORED / "match")
    assert exports.to_csv(run).split(",")[: len(then)] == then
    assert list(json.loads(exports.to_json(run))["pairings"][0])[: len(then)] == then


def test_players_that_share_a_description_have_their_own_ratings(tmp_path):
    twins = replace(PAIRING, players=["a", "a"], names=["one", "two"])
    run = run_of(tmp_path, [game(0, 0), game(1, 1)], twins, kind="tournament")
    ratings = json.loads(exports.to_json(run))["ratings"]
    assert [(r["name"], r["scores"]) for r in ratings] == [("one", {"two": 1}), ("two", {"one": 0})]


def test_games_are_listed_with_their_results_and_records():
    run = read_run(STORED / "match")
    rows = list(csv.DictReader(io.StringIO(exports.to_csv(run, of_games=True))))
    games = json.loads(exports.to_json(run, with_games=True))["game_list"]
    assert [row["sgf"] for row in rows] == [f"sgf/0-0000{index}.sgf" for index in range(4)]
    for each in games:
        record = (STORED / "match" / each["sgf"]).read_text().replace("\n", "")
        assert f"RE[{each['result']}]" in record and f"PB[{each['black']}]" in record
    assert b'<a href="sgf/0-00003.sgf">' in pages(run, NO_PLOT)["report.html"]


def test_a_long_list_of_games_has_pages_of_its_own(tmp_path):
    games = [game(index, 0) for index in range(4100)]
    files = pages(run_of(tmp_path, games, replace(PAIRING, games=4100)), NO_PLOT)
    report = files.pop("report.html").decode()
    assert re.findall('href="(.*?)"', report) == list(files) and len(report) < 10_000
    assert [page.count(b"<td>B+") for page in files.values()] == [2000, 2000, 100]


@pytest.mark.parametrize(
    ("limit", "said"),
    [
        ({"movetime": 1}, "GNU Go used only 50% of its 1 s a move"),
        ({"clock": 30}, "GNU Go used only 17% of its clock"),
        ({"movetime": 0.7}, None),
    ],
)
def test_every_form_says_when_a_side_used_far_less_than_its_time(tmp_path, capsys, limit, said):
    timed = replace(NAMED, sims=0, **limit)
    run = run_of(tmp_path, [game(0, 0, moves=20, turns=[10, 10], seconds=[9, 5])], timed)
    page = pages(run, NO_PLOT)["report.html"].decode()
    for text in text_of(run, capsys), page, exports.to_json(run), exports.to_csv(run):
        assert (said in text and "ours used" not in text) if said else "used only" not in text
