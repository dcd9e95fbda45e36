"""The qualitative bonus in Go's `best`: what it does to margins, and when it is left out."""

import numpy as np
import pytest

from games.support.errors import SearchWarning
from protocols.common.commands import get_config
from tests.boards import chosen, configure, engine, new_game, position, think

CAPTURE_AT_E4 = """
    . x . x x o .
    x x x x x o .
    x o o o x o o
    x o o o . o .
    x x x x x o o
    . x . x o o .
    . x . x o . .
"""


def even(batch):
    return None, np.zeros(len(batch))


def after(commands):
    return engine(new_game("go", size=6), commands)


@pytest.mark.parametrize("komi", [-20.5, 40.5])
def test_best_takes_the_big_point_in_a_game_that_the_komi_has_decided(komi):
    def captures(preset):
        """With no prior, which would know that a capture is good."""
        record = position("go", CAPTURE_AT_E4, komi=komi)
        commands = f"set_preset {preset}; set_prior none; set_search seed="
        return sum(chosen(engine(record, f"{commands}{seed}"), 500) == "E4" for seed in range(10))

    assert captures("best") >= 9 and captures("classic") <= 3


@pytest.mark.parametrize("commands", ["set_reward winloss", "set_reward qb k=10", "set_reward rb"])
def test_a_reward_of_the_users_is_the_same_as_on_top_of_classic(commands):
    ours, theirs = (get_config(after(f"set_preset {p}; {commands}")) for p in ("best", "classic"))
    assert ours.split("\n")[1:] == theirs.split("\n")[1:]


def test_only_a_reward_of_the_users_warns_that_it_cannot_shape_a_functions_values(recwarn):
    core = after("set_preset best")
    core.change("evaluator", "python", {"name": even})
    think(core, 20)
    assert not recwarn.list
    configure(core, "set_reward a=0.2")
    with pytest.warns(SearchWarning, match="reward qb does not shape"):
        think(core, 20)


def test_a_low_level_has_the_bonus_only_on_request():
    def tree(commands):
        return [each[:4] for each in think(after(f"{commands}; set_limit level=9"), 400).branches]

    assert tree("set_preset best") == tree("set_preset classic")
    assert tree("set_preset best; set_reward qb") != tree("set_preset classic")
