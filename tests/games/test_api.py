"""`Game`: copies, pickles, rewards and actions."""

import copy
import pickle
import subprocess
import sys

import numpy as np
import pytest

import games
from games.registry import GAMES
from tests import outside
from tests.boards import NIM
from tests.games.user.test_user_games import Digits, Race
from tests.pipes import ROOT

OPTIONS = {"go": {"size": 5, "komi": 0.5}, "hex": {"size": 4, "swap": True}}


def played(source, moves=3):
    if str(source).startswith("openspiel"):
        outside.pyspiel()
    game = games.make(source, **OPTIONS.get(source, {}))
    for _ in range(moves):
        if not game.over:
            game.play(game.legal_moves()[0])
    return game


def pickled(game):
    return pickle.loads(pickle.dumps(game))


@pytest.mark.parametrize("duplicate", [games.Game.copy, copy.copy, copy.deepcopy, pickled])
@pytest.mark.parametrize(
    "source", [*GAMES, NIM, "openspiel:connect_four(rows=5)", pytest.param(Race(2, 9), id="object")]
)
def test_a_duplicate_is_the_same_game_and_goes_its_own_way(source, duplicate):
    game = played(source)
    position, twin = game.position, duplicate(game)
    assert (twin.position, str(twin), twin.player) == (position, str(game), game.player)
    assert source not in GAMES or (twin.planes() == game.planes()).all()
    twin.undo()
    twin.play(twin.legal_moves()[-1])
    assert game.position == position != twin.position
    game.undo()
    twin.undo()
    assert game.position == twin.position


@pytest.mark.parametrize("duplicate", [copy.copy, pickled])
def test_a_duplicate_remembers_where_it_began_and_the_positions_since(duplicate):
    game = games.make("go", size=2)
    game.set_position("2/x1 o")
    for move in ["b2", "b1", "a2", "a1", "b1"]:
        game.play(move)
    assert "A1" not in game.legal_moves() and duplicate(game).legal_moves() == game.legal_moves()
    twin = duplicate(game)
    for _ in range(5):
        twin.undo()
    assert twin.position == "2/x1 o - 0"


def test_a_game_from_a_file_unpickles_in_another_process_and_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT / "examples")
    saved = pickle.dumps(played("nim.py:Nim", 1))
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer).position)"
    done = subprocess.run(
        [sys.executable, "-c", program], input=saved, cwd=tmp_path, capture_output=True, check=True
    )
    assert done.stdout.split() == [b"start", b"a1"]


def test_a_pickle_that_no_longer_fits_is_refused():
    game = played(Race(2, 9))
    saved = game.__getstate__()
    for change, cause in [
        ({"version": 2}, "version 2"),
        ({"game": Race(2, 4)}, "other legal moves"),
        ({"game": Race(2, 2)}, "the game is over"),
    ]:
        with pytest.raises(games.InputError, match=f"cannot unpickle the game: .*{cause}"):
            games.Game.__new__(games.Game).__setstate__(saved | change)


def test_rewards_come_with_the_end():
    assert played("tictactoe", 6).rewards is None
    assert played("tictactoe", 7).rewards == (1, -1)
    game = games.make(Digits())
    game.set_position("start 1 2 4")
    assert game.rewards == (7 / 13,)


def test_planes_actions_and_symmetries_fit_together():
    game, turned = games.make("hex", size=7), games.make("hex", size=7)
    assert (game.actions, game.action("C3"), game.planes().shape) == (50, 16, (17, 7, 7))
    game.play("c2")
    turned.play("e6")
    cells, actions = game.symmetries()[1]
    np.testing.assert_array_equal(game.planes().ravel()[cells], turned.planes().ravel())
    assert actions[turned.action("g6")] == game.action("a2") == 1


def test_a_move_of_several_steps_has_an_action_for_each():
    game = games.make("amazons")
    assert [game.action("d1d7/g7"), game.action("d1d7/g7", 1)] == [133, 836]
    assert game.position == games.make("amazons").position


@pytest.mark.parametrize(
    "call",
    [
        lambda game: games.make(None),
        lambda game: games.make(7),
        lambda game: games.make(b"hex"),
        lambda game: games.make(Race),
        lambda game: games.make("hex", size=[1]),
        lambda game: games.make("hex", size=None),
        lambda game: games.Game("hex"),
        lambda game: game.play(None),
        lambda game: game.play(["a1"]),
        lambda game: game.set_position(3),
        lambda game: game.action(None),
        lambda game: game.action("z9"),
        lambda game: game.action("a1", 1),
        lambda game: game.action("a1", "0"),
    ],
)
def test_a_wrong_argument_is_an_input_error(call):
    with pytest.raises(games.InputError):
        call(games.make("hex"))
