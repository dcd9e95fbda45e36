import json
import re

import pytest

from tests.pipes import ARENA, ROOT, run
from tests.play.dice_games import CLAIMS, PIG
from tests.protocols.records.loading import read_transcript


def review(tmp_path, fields, *flags):
    path = tmp_path / "game.json"
    path.write_text(json.dumps({"format": "plyout-game", "version": 1} | fields))
    return run("", "review", path, "--sims", 2000, *flags, command=ARENA)


def page_of(tmp_path, fields, *flags):
    done = review(tmp_path, fields, *flags)
    assert done.returncode == 0, done.stderr
    return (tmp_path / "game.html").read_text()


def test_the_losing_move_of_tic_tac_toe_is_found(tmp_path):
    moves = ["b2", "a1", "c1", "c3", "a3"]
    page = page_of(tmp_path, {"game": "tictactoe", "moves": moves, "players": ["", "Kim"]})
    assert "X (X) against Kim (O)" in page
    assert "Move 4: O played c3, and the win rate fell from 50% to 0%. Better: a3" in page
    assert re.findall(r'<use href="#([a-z-]+)"', page)[:4].count("red-cross") == 2


def test_a_draw_counts_half(tmp_path):
    moves = ["b2", "a1", "c1", "a3", "a2", "c2", "b1", "b3", "c3"]
    assert "<td>c3</td><td>c3</td><td>50.0%</td>" in page_of(
        tmp_path, {"game": "tictactoe", "moves": moves}
    )


@pytest.mark.parametrize(
    ("game", "moves", "shown"),
    [("amazons", ["a4a1/a2"], "White played a4-a1/a2"), ("gridworld", ["up"], "<td>up</td>")],
)
def test_moves_of_several_steps_and_lone_players_are_reviewed(tmp_path, game, moves, shown):
    assert shown in page_of(tmp_path, {"game": game, "moves": moves})


def test_a_game_in_python_needs_its_flag_and_is_annotated_as_json(tmp_path):
    fields, flags = (
        {"game": "python:nim", "moves": ["a3"]},
        ("--game", f"{ROOT}/examples/nim.py:Nim"),
    )
    assert "only --game can load" in review(tmp_path, fields).stderr
    assert review(tmp_path, fields, *flags, "--sgf", tmp_path).returncode == 0
    assert "win rate is" in json.loads((tmp_path / "game-review.json").read_text())["comments"]["1"]
    assert "<pre>a: |||" in page_of(tmp_path, fields, *flags)


def rows_of(page):
    rows = re.findall(r"<tr>(<td>.*?)</tr>", page)
    return [re.findall(r"<td>(.*?)</td>", row) for row in rows]


def test_a_player_is_not_blamed_for_the_dice_but_for_a_bad_choice(tmp_path):
    # The first player is unlucky. The second stops short of the goal, where any roll but a 1 wins.
    moves = ["roll", "2", "roll", "1", "roll", "2", "hold"]
    fields = {"game": "python:pig", "options": {"goal": "4"}, "moves": moves}
    rows = rows_of(page := page_of(tmp_path, fields, "--game", PIG))
    assert [(row[0], row[-1]) for row in rows[:3]] == [("1", "0.0"), ("3", "0.0"), ("5", "0.0")]
    assert float(rows[3][-1]) > 30 and page.count("<figure>") == 1


def test_a_game_with_scores_is_reviewed_in_its_own_units(tmp_path):
    # The second player has a 30, and takes a 0 where a 20 is free.
    fields = {"game": "python:claims", "moves": list("31752406")}
    page = page_of(tmp_path, fields, "--game", CLAIMS)
    assert "Move 7: Player 2 played a2, and the expected total fell from 50 to 30." in page
    assert "Result: a score of 50 to 30." in page and "win rate" not in page


@pytest.mark.parametrize(
    ("name", "record", "played"),
    [
        ("game.sgf", "(;FF[4]GM[18]SZ[10];B[gjgeie];W[dadfbf])", "g1-g6/i6 d10-d5/b5"),
        (
            "game.pdn",
            "1. 9-13 *\n1. 11-15 22-18 2. 15x22 {forced} 25x18 *",
            "11-15 22-18 15x22 25x18",
        ),
    ],
)
def test_a_record_of_amazons_or_checkers_is_annotated_in_its_own_format(
    tmp_path, name, record, played
):
    (path := tmp_path / name).write_text(record)
    flags = "--sims", 50, "--number", record.count("*") or 1, "--out", tmp_path / "page.html"
    done = run("", "review", path, *flags, "--sgf", tmp_path, command=ARENA)
    assert done.returncode == 0, done.stderr
    assert [row[2] for row in rows_of((tmp_path / "page.html").read_text())] == played.split()
    (annotated,) = tmp_path.glob(f"*-review{path.suffix}")
    line = read_transcript(annotated.read_bytes()).root.main_line()
    assert ["win rate is" in node.text("C") for node in line] == [True] * (1 + len(played.split()))
