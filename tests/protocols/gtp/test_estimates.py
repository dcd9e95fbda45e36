"""What an evaluator's lead and ownership do to the commands of Go."""

import re

import pytest

from tests import go_evaluator
from tests.pipes import plyout
from tests.protocols.gtp.test_gtp import FINISHED, set_up


@pytest.fixture
def engine():
    with plyout("--size", 7, "--sims", 50, "--plugin", go_evaluator.__file__) as engine:
        set_up(engine, go_evaluator.SETTINGS)
        yield engine


@pytest.mark.parametrize(("komi", "score"), [(7.5, "B+3.5"), (7, "B+3"), (6.75, "B+3.25")])
@pytest.mark.parametrize("moves", ["w C3", "w C3 b E5"])
def test_an_unfinished_board_gets_the_estimate_as_a_margin_of_its_komi(engine, komi, score, moves):
    set_up(engine, f"komi {komi}\nlevel 1\ngogui-play_sequence {moves}")
    assert engine.gtp("final_score") == score


def test_two_passes_or_a_finished_board_are_counted(engine):
    set_up(engine, "gogui-play_sequence b E5 w C3 b pass w pass")
    assert engine.gtp("final_score") == "W+7.5"
    set_up(engine, f"clear_board\n{FINISHED}")
    assert engine.gtp("final_score") == "W+14.5"


@pytest.mark.parametrize("colour", "bw")
def test_the_map_is_the_evaluators_and_positive_for_black(engine, colour):
    assert engine.gtp(f"plyout-ownership {colour}").split() == ["0.50"] * 42 + ["-0.75"] * 7


def test_an_estimate_repeats_and_leaves_the_games_searches_alone():
    def analyses(between):
        with plyout("--size", 9, "--sims", 60) as engine:
            engine.gtp("genmove b")
            answers = [engine.gtp(command) for command in between]
            return answers, engine.gtp("lz-genmove_analyze w 0")

    (first, _, second), analysis = analyses(["final_score", "plyout-ownership", "final_score"])
    assert first == second and float(first[2:]) < 20 and analysis == analyses([])[1]


def test_dynamic_komi_stays_out_of_the_lead():
    def lead(worth):
        with plyout("--size", 13, "--sims", 500, "--preset", "classic") as engine:
            set_up(engine, f"set_search dynkomi={worth}\nfixed_handicap 4")
            reply = engine.gtp("kata-genmove_analyze w 0 rootInfo true")
            return float(re.search(r"rootInfo.*scoreLead (\S+)", reply)[1])

    assert lead(20) == pytest.approx(lead(0), abs=12)
