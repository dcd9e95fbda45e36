"""Go on a board whose width is not its height."""

import pytest

from tests.pipes import plyout, replies


@pytest.mark.parametrize("command", ["boardsize 3 7", "boardsize 3:7", "rectangular_boardsize 3 7"])
def test_the_width_comes_first(command):
    answers = replies(f"{command}\nplay b C7\nplay w G3\nprintsgf\n")
    assert answers[:2] == ["=", "="] and "not on the board" in answers[2]
    assert "SZ[3:7]" in answers[3] and ";B[ca]" in answers[3]


def test_a_record_comes_back_as_it_was_saved(tmp_path):
    with plyout() as engine:
        for command in ("boardsize 21 9", "play b V9", "play w A1", f"printsgf {tmp_path}/a.sgf"):
            engine.gtp(command)
        board = engine.gtp("showboard")
        engine.gtp("boardsize 9")
        engine.gtp(f"loadsgf {tmp_path}/a.sgf")
        assert engine.gtp("showboard") == board


def test_each_side_has_its_own_star_lines():
    with plyout("--size", "9x13") as engine:
        assert set(engine.gtp("fixed_handicap 5").split()) == {"C4", "G4", "C10", "G10", "E7"}


def test_walls_divide_the_board_in_the_score_and_in_the_ownership():
    with plyout("--size", "4x9", "--sims", 300) as engine:
        for column in "ABCD":
            engine.gtp(f"gogui-play_sequence b {column}5 b {column}6 w {column}4 w {column}3")
        engine.gtp("gogui-play_sequence b B7 b B8 b B9 b D8 b C8 w B2 w B1 w D2 w C2")
        engine.gtp("komi 0.5")
        assert engine.gtp("final_score") == "B+3.5"
        rows = [row.split() for row in engine.gtp("plyout-ownership").splitlines()]
        assert [[float(x) > 0 for x in row] for row in rows] == [[True] * 4] * 5 + [[False] * 4] * 4
        reply = engine.gtp("kata-genmove_analyze b ownership true")
        owners = reply.rpartition("ownership")[2].split()[:-2]
        assert [float(owner) > 0 for owner in owners] == [True] * 20 + [False] * 16
