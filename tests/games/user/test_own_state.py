import numpy as np
import pytest

import plyout
from tests.outside import pyspiel


class Fill:
    players = 1

    def initial_state(self):
        return np.zeros(3, int), 0

    def player(self, state):
        return 0

    def legal_moves(self, state):
        return np.flatnonzero(state[0] == 0).tolist()

    def next_state(self, state, move):
        return state[0] + np.eye(3, dtype=int)[move], state[1] + 1

    def rewards(self, state):
        return [1]


def test_it_follows_the_game_and_changing_it_does_no_harm():
    game = plyout.make(Fill())
    game.state[0][:] = 1
    game.play("1")
    assert (game.state[0].tolist(), game.state[1]) == ([0, 1, 0], 1)
    assert game.legal_moves() == ["0", "2"]


def test_openspiels_is_its_own_object():
    pyspiel()
    game = plyout.make("openspiel:connect_four")
    game.play("x3")
    game.state.apply_action(0)
    assert game.state.history() == [3]


def test_a_built_in_game_has_none():
    with pytest.raises(plyout.InputError, match="hex is built in and has no state"):
        _ = plyout.make("hex").state
