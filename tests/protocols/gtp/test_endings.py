"""Sekis, gaps and early passes, over GTP."""

import pytest

from protocols.records.writer import dump_record
from tests.boards import chosen, engine, new_game, position
from tests.games.go.test_judgement import GAP
from tests.pipes import plyout, replies
from tests.protocols.gtp.test_gtp import set_up

# White's lower group lives in seki, with its outside liberty at E3 still open.
SEKI = """
    . . . . . . . . .
    . . O . . . O . .
    O O O O O O O O O
    X X X X X X X X X
    . . . . . . . . .
    . . . X X X . . .
    X X X X . X X X X
    X O O O O O O O X
    X O . X X X . O X"""


def loading(tmp_path, diagram, komi):
    (path := tmp_path / "end.sgf").write_bytes(dump_record(position("go", diagram, komi=komi)))
    return f"loadsgf {path}"


def test_a_seki_with_an_open_outside_liberty_decides_the_winner(tmp_path):
    script = f"""{loading(tmp_path, SEKI, 6.5)}
        kgs-rules japanese
        final_status_list dead
        final_status_list seki
        final_score"""
    *_, dead, seki, score = replies(script)
    assert (dead, len(seki.split()), score) == ("=", 1 + 9 + 3, "= W+7.5")


@pytest.mark.parametrize("rules", ["chinese", "japanese"])
@pytest.mark.parametrize("preset", ["plain", "best"])
def test_the_winner_neither_resigns_a_seki_nor_spoils_it(tmp_path, rules, preset):
    with plyout("--sims", 200, "--preset", preset) as ours:
        set_up(ours, f"{loading(tmp_path, SEKI, 20.5)}\nkgs-rules {rules}")
        for _ in range(40):
            ours.gtp("play b pass")
            if (move := ours.gtp("genmove w")) == "pass":
                break
            assert move not in ("resign", "C1", "G1")
        assert move == "pass" and ours.gtp("final_score").startswith("W+")


@pytest.mark.parametrize("rules", ["chinese", "japanese"])
@pytest.mark.parametrize(
    ("size", "opening"),
    [
        (19, "fixed_handicap 9\nplay w R14\nplay b O17\nplay w F3\nplay b C6"),
        (19, "fixed_handicap 9"),
        (13, "fixed_handicap 9\nplay w C6\nplay b C5"),
        (9, "fixed_handicap 9\nplay w B2\nplay b B3"),
        (9, "fixed_handicap 5"),
        (9, "play b E5"),
    ],
)
def test_a_pass_is_not_returned_on_a_board_that_is_wide_open(size, opening, rules):
    script = f"komi 0.5\n{opening}\nplay w pass\nfinal_status_list dead\ngenmove b"
    *_, dead, move = replies(script, "--size", size, "--rules", rules, "--sims", 200)
    assert dead == "=" and move not in ("= pass", "= resign")


@pytest.mark.parametrize("rules", ["chinese", "japanese"])
def test_a_gap_is_closed_before_a_pass(tmp_path, rules):
    script = f"{loading(tmp_path, GAP.format('.'), -15.5)}\nkgs-rules {rules}\nplay w pass"
    assert replies(f"{script}\ngenmove b", "--sims", 2000)[-1] != "= pass"


@pytest.mark.parametrize("moves", ["", "E5 C3", "E5 C3 G7 C7 G3 pass"])
def test_a_bare_search_does_not_pass_early_unless_that_wins_by_the_rules(moves):
    """Without GTP, two passes end the game as it stands: here with White ahead by the komi."""
    assert chosen(engine(new_game("go", moves, size=9), "set_preset best"), 200) != "pass"
