"""Compiled rules play as the interpreter does, however they are written."""

import numpy as np
import pytest

import plyout
from games.base.state import perft
from tests.games.user.compiled import written
from tests.games.user.compiled.idiomatic import Idiomatic

RULES = written.TicTacToe, written.Hex, written.Kalah, written.Flood, written.Marked, Idiomatic


def both(rules, monkeypatch):
    games = [plyout.make(rules)]
    monkeypatch.setenv("PLYOUT_INTERPRET", "1")
    games.append(plyout.make(rules))
    assert [game._record.rules.adapter.is_compiled for game in games] == [True, False]
    return games


def searched(game, *settings, sims=400):
    player = plyout.Engine(game, "plain")
    for setting in (("search", None, {"seed": 1}), *settings):
        player.configure(*setting[:2], **(setting[2:] or [{}])[0])
    found = player.search(sims=sims)
    return found.moves.tolist(), found.visits.tolist(), found.values.round(4).tolist()


@pytest.mark.parametrize("rules", RULES)
def test_a_seeded_game_is_the_same_move_for_move(rules, monkeypatch):
    fast, slow = both(rules(), monkeypatch)
    assert perft(fast._record.state, 3, int) == perft(slow._record.state, 3, int)
    while not slow.over:
        found = searched(slow, sims=150)
        assert searched(fast, sims=150) == found and fast.player == slow.player
        for game in fast, slow:
            game.play(found[0][0])
        np.testing.assert_equal(fast.state, slow.state)
    assert (fast.over, fast.rewards, fast.position) == (True, slow.rewards, slow.position)


def by_planes(batch):
    own = batch.planes[:, 0].reshape(len(batch), -1)
    return own[:, ::-1] * 2, np.tanh(own @ np.linspace(-1, 1, own.shape[1]))


@pytest.mark.parametrize(
    "settings",
    [
        [("selection", "rave"), ("reward", "rb+qb")],
        [("selection", "minimax"), ("playout", "cutoff")],
        [("playout", "heavy"), ("search", None, {"solver": True})],
        [("playout", "decisive")],
        [("playout", "mast")],
        [("playout", "lgr")],
        [("selection", "puct"), ("evaluator", by_planes)],
    ],
    ids=lambda settings: settings[0][1],
)
def test_each_method_finds_what_it_does_in_python(settings, monkeypatch):
    fast, slow = both(written.Hex(), monkeypatch)
    for game in fast, slow:
        game.set_position("start (0,0) (1,1) (2,2) (3,3) (0,3) (3,0) (1,2)")
    assert searched(fast, *settings, sims=80) == searched(slow, *settings, sims=80)


def test_an_option_is_compiled_in():
    games = [plyout.make(written.Hex(1, variant)) for variant in ("normal", "misere")]
    for game in games:
        game.play("(0,0)")
    assert [game.rewards for game in games] == [(1, -1), (-1, 1)]


def test_the_solver_proves_tic_tac_toe_a_draw_with_0_for_a_loss():
    player = plyout.Engine(plyout.make(written.TicTacToe()))
    player.search(sims=10**6)
    assert {child.proven for child in player.tree(1).children} == {"draw"}
