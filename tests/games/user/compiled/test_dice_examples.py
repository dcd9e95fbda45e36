"""The examples with dice, run as Python, against other programs."""

import random
from runpy import run_path

import numpy as np
import pytest
from scipy import ndimage

from plyout import CHANCE
from tests import outside
from tests.pipes import ROOT


def example(file, name):
    return run_path(str(ROOT / "examples" / file))[name]()


def test_random_games_of_einstein_are_as_long_and_as_wide_as_openspiels():
    rules, rng = example("einstein.py", "Einstein"), random.Random(1)
    game = outside.pyspiel().load_game("einstein_wurfelt_nicht")
    ours, theirs = [], []
    for _ in range(500):
        state, other = rules.initial_state(), game.new_initial_state()
        while moves := rules.legal_moves(state):
            ours += [len(moves)] * (rules.player(state) != CHANCE)
            state = rules.next_state(state, rng.choice(moves))
        while moves := other.legal_actions():
            theirs += [len(moves)] * (not other.is_chance_node())
            other.apply_action(rng.choice(moves))
    assert len(ours) == pytest.approx(len(theirs), rel=0.03)
    assert np.mean(ours) == pytest.approx(np.mean(theirs), rel=0.02)


def test_same_games_moves_are_the_groups_that_scipy_finds():
    rules = example("same_game.py", "SameGame")
    state = rules.next_state(rules.initial_state(), 7)
    while moves := rules.legal_moves(state):
        labels = [ndimage.label(state == colour)[0] for colour in range(1, 5)]
        sizes = [size for each in labels for size in np.bincount(each.ravel())[1:] if size > 1]
        earned = [rules.step_rewards(state, move)[0] for move in moves]
        assert sorted(earned) == sorted((size - 2) ** 2 for size in sizes)
        state = rules.next_state(state, moves[-1])
        heights = (state > 0).sum(1)
        assert all(column[:height].all() for column, height in zip(state, heights, strict=True))
        assert heights[: np.count_nonzero(heights)].all()
