"""The playouts that are written for AVX2, against the plain ones."""

import os
import subprocess
import sys

import pytest

from games.registry import make_or_load_rules
from games.support.cpu import use_wide
from tests import outside
from tests.pipes import ROOT

# From every position of some games, those in the middle of a move included.
SCRIPT = """
import sys
from games.registry import make_rules
rules = make_rules(sys.argv[1], {"size": sys.argv[2]} if sys.argv[2] else {})
for seed in range(4):
    state = rules.start()
    for _, step in state.playout(seed)[0]:
        print(state.playout(seed + state.ply))
        state.advance(step)
"""
BOARDS = [("amazons", ""), ("breakthrough", ""), ("checkers", "")]
BOARDS += [("hex", size) for size in ("1", "2x7", "11", "15x3", "15x19", "16x2")]


@pytest.mark.skipif(not use_wide(), reason="without AVX2 there is only the plain one")
@pytest.mark.parametrize(("game", "size"), BOARDS)
def test_both_give_the_same_steps_and_results(game, size):
    def playouts(portable):
        command = [sys.executable, "-c", SCRIPT, game, size]
        environment = os.environ | {"PLYOUT_PORTABLE": portable}
        return subprocess.check_output(command, env=environment, cwd=ROOT).splitlines()

    assert len(wide := playouts("0")) >= 4 and playouts("1") == wide


@pytest.mark.parametrize("name", ["connect_four", "chess", "dots_and_boxes"])
def test_an_openspiel_playout_in_place_is_the_one_by_copies(name):
    outside.pyspiel()
    rules = make_or_load_rules(f"openspiel:{name}", {})
    in_place = [rules.start().playout(seed) for seed in range(5)]
    rules.adapter.in_place = None
    assert [rules.start().playout(seed) for seed in range(5)] == in_place


def test_bare_playouts_of_tic_tac_toe_are_won_as_often_as_random_games_are():
    """The first player wins 737 of 1,260."""
    wins = make_or_load_rules("tictactoe", {}).start().repeat_playout(1, 100_000)
    assert wins / 100_000 == pytest.approx(737 / 1260, abs=0.006)
