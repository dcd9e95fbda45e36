"""Runs of checkers, whose moves may be stored and sent in two notations."""

import json
import shlex
import sys

import pytest

from tests.arena.runs import PLAIN, arena, games_in, outside_plyout, report, told

ALGEBRAIC = "checkers notation=algebraic"
# It offers the option that it is given, and knows one move.
ENGINE = """
import sys
for line in sys.stdin:
    replies = {"ugi": sys.argv[1] + "\\nugiok", "isready": "readyok", "go": "bestmove 22-18"}
    print(replies.get(line.split()[0], ""), flush=True)
"""


def match(folder, game, *flags, games=2):
    terms = "--sims", 5, "--max-moves", 8, "--jobs", 1, "--games", games
    return arena("match", "--game", game, *terms, "--out", folder, *flags)


@pytest.fixture
def book(tmp_path):
    (tmp_path / "book").write_text("11-15\n")
    return "--openings", tmp_path / "book"


def test_a_run_with_cell_names_and_no_option_goes_on_and_knows_its_repeats(tmp_path, book):
    """As a run was stored before there were two notations. Its first round is made its second."""
    match(new := tmp_path / "new", "checkers", *book, PLAIN, PLAIN, games=4)
    match(old := tmp_path / "old", ALGEBRAIC, *book, PLAIN, PLAIN, games=4)
    plan = json.loads((old / "plan.json").read_text())
    plan["pairings"][0] |= {"options": {}, "games": 2}
    (old / "plan.json").write_text(json.dumps(plan))
    early = (json.dumps(each | {"index": each["index"] - 2}) for each in games_in(old)[2:])
    (old / "games.jsonl").write_text("\n".join(early).replace(" notation=algebraic", ""))
    assert plan["openings"] == [["c3d4"]]

    match(old, "checkers", *book, PLAIN, PLAIN, games=4)
    assert [game["moves"][0] for game in games_in(old)] == ["c3d4", "c3d4", "11-15", "11-15"]
    assert (report(new)["duplicates"], report(old)["duplicates"]) == (0, 2)


def test_the_same_games_in_two_notations_are_reported_once(tmp_path, book):
    for name, game in ("one", "checkers"), ("two", ALGEBRAIC):
        match(tmp_path / name, game, *book, PLAIN, "random")
    both = json.loads(arena("report", tmp_path / "one", tmp_path / "two", "--json").stdout)
    assert both["games"] == 2


@pytest.mark.parametrize(
    ("game", "offer", "move"),
    [
        ("checkers", "", "c3d4"),
        (ALGEBRAIC, "", "c3d4"),
        ("checkers notation=numeric", "", "11-15"),
        (ALGEBRAIC, "option name Notation type combo default Numeric", "11-15"),
        ("checkers", "option name Notation type combo default PDN", "c3d4"),
    ],
)
def test_an_outside_engine_is_sent_what_it_reads_and_no_option(tmp_path, book, game, offer, move):
    engine = "ugi:" + shlex.join([sys.executable, "-S", "-c", ENGINE, offer])
    done = match(tmp_path / "run", game, *book, "--log", PLAIN, engine)
    sent = told(tmp_path / "run")
    assert f"position startpos moves {move}" in sent
    assert "notation" not in " ".join(sent) and "cannot be told" not in done.stderr


def test_plyout_plays_from_outside_in_the_other_notation(tmp_path, book):
    match(tmp_path / "run", "checkers", *book, PLAIN, outside_plyout("ugi", "--game", ALGEBRAIC))
    for game in games_in(tmp_path / "run"):
        assert len(game["moves"]) == 8 and all(move[0].isdigit() for move in game["moves"])
