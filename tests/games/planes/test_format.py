"""Trained networks depend on the planes and actions, so these digests must never change."""

from hashlib import sha256

import numpy as np
import pytest

from games.registry import GAMES
from tests.games.planes.positions import parse, planes_of, random_game

DIGESTS = {
    "go size=9": "a809970472204f63",
    "hex swap=on": "abc533f47212807e",
    "hex size=7x4": "849c58aa6454808b",
    "amazons": "1eecfb7afaa4f147",
    "breakthrough": "81e0f868a8d973da",
    "cannon": "da5f2c71867e6adc",
    "checkers": "ccfb3dfb66ca5ec0",
    "chinese-checkers": "171c839f4d3ad989",
    "pentalath": "e5bec69f30fe5502",
    "tictactoe size=7x5 line=4": "d3b8751bd4e3e930",
    "gridworld size=7x4": "4441983f8937ae03",
}


def digest(rules):
    planes, total = planes_of(rules), sha256()
    total.update(str((planes.shape, planes.actions, planes.action_planes)).encode())
    for seed in range(3):
        for state, _ in random_game(rules, seed):
            actions = [planes.action_of(state, step) for step in sorted(state.legal_steps())]
            total.update(np.rint(planes.of(state) * 4096).astype("<i4").tobytes())
            total.update(np.array(actions, "<i4").tobytes())
    return total.hexdigest()[:16]


@pytest.mark.parametrize("spec", DIGESTS)
def test_planes_and_actions_are_unchanged(spec):
    assert digest(parse(spec)) == DIGESTS[spec]


def test_every_game_has_a_digest():
    assert {spec.split()[0] for spec in DIGESTS} == set(GAMES)
