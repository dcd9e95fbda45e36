"""OpenSpiel's names, players and returns, against OpenSpiel itself."""

import pickle

import numpy as np
import pytest

import games
from arena.api import match
from engine import Engine
from games.user.openspiel import ACTIONS_ARE_CELLS, load_game
from tests import outside
from tests.pipes import run

# The pawn on b3 and the bishop on f1 can both take on c4.
BOTH_CAPTURE = "b3 d5 e3 d4 c4 b5 a3 bxc4"
# A map of stones_and_gems. Element 43 turns at random whenever it meets a wall.
CAVE = """7|5|30|0
19|19|19|19|19|19|19
19|00|19|01|01|01|19
19|01|19|01|43|01|19
19|19|19|01|01|01|19
19|19|19|19|19|19|19"""


def make(name, moves=""):
    outside.pyspiel()
    game = games.make(f"openspiel:{name}")
    for move in moves.split():
        game.play(move)
    return game


def test_a_bishop_is_not_a_pawn():
    assert {"Bxc4", "bxc4"} <= set(make("chess", BOTH_CAPTURE).legal_moves())
    assert "/2Bp4/PP2P3/" in str(make("chess", f"{BOTH_CAPTURE} Bxc4"))
    assert "/2Pp4/P3P3/" in str(make("chess", f"{BOTH_CAPTURE} bxc4"))
    for moves in ("b3 d5 a3 d4 c4 b5 h3 bxc4 Bxc4", "e3 d5 a3 d4 c4 b5 h3 bxc4 bxc4"):
        with pytest.raises(games.InputError, match="not among the legal moves"):
            make("chess", moves)


def test_moves_as_the_released_version_stored_them_still_play():
    assert str(make("chess", f"{BOTH_CAPTURE} Bxc4~2")) == str(
        make("chess", f"{BOTH_CAPTURE} Bxc4")
    )
    assert make("chess", "F3 e5 g4 qh4_").over


def test_mate_is_written_and_read_with_its_sign_and_white_is_the_first_player():
    outside.pyspiel()
    script = """query p1turn
        position startpos moves f3 e5 g4 # a comment
        go nodes 400
        play Qh4#
        query result
        query fen
        position fen start e4 e5 Qh5 Nc6 Bc4 Nf6 Qxf7# # another
        query result
        position startpos moves f3 e5 g4 Qh4# a3"""
    output = run(script, "--game", "openspiel:chess").stdout.splitlines()
    assert [line for line in output if not line.startswith("info depth")] == [
        "response true",
        "bestmove Qh4#",
        "response p2win",
        "response start f3 e5 g4 Qh4#",
        "response p1win",
        "info string error: move 5: illegal move: the game is over",
    ]


def test_the_turn_plane_is_set_for_the_second_to_move():
    for moves, turn in (("", 0), ("e4", 1)):
        game = make("chess", moves)
        referee, planes = game._record.state.situation.state, game.planes()
        assert (planes[-1] == turn).all()
        assert (planes[:-1].ravel() == np.float32(referee.observation_tensor(1 - turn))).all()


def test_a_cliff_walk_has_openspiels_own_costs():
    across = "UP" + " RIGHT" * 7 + " DOWN"
    walks = [across, f"LEFT LEFT {across}", "RIGHT", "UP RIGHT RIGHT DOWN"]
    assert [make("cliff_walking", walk).rewards[0] for walk in walks] == [-9, -11, -100, -103]
    assert make("cliff_walking", "UP UP").scores == (-2,)
    player = Engine(game := make("cliff_walking(width=4,height=3)"))
    player.configure("search", seed=1)
    while not game.over:
        game.play(player.search(sims=2000).move)
    assert game.rewards == (-5,)


def test_chess960_starts_with_a_roll_and_then_white_moves():
    game = make("chess(chess960=true)")
    assert game.player == games.CHANCE and len(game.legal_moves()) == 960
    game.roll(1)
    assert game.player == 0 and " w " in str(game)


def test_the_search_weighs_the_rolls_of_pig():
    """With 2 points of 4 in hand, a roll wins five times in six, and otherwise passes the die."""
    player = Engine(make("pig(winscore=4)", "roll Roll_2"))
    player.configure("search", seed=1)
    found = player.search(sims=3000)
    assert found.move == "roll" and 5 / 6 - 0.03 < found.win_rate < 0.92


def test_a_sampled_game_draws_from_the_seed_of_each_move():
    def wandered(seed):
        game = make(f"stones_and_gems(grid={CAVE})")
        for turn in range(8):
            game.play(game.legal_moves()[0], seed + 100 * turn)
        assert str(pickle.loads(pickle.dumps(game))) == str(game)
        return str(game)

    assert wandered(0) == wandered(0) and len(set(map(wandered, range(10)))) > 2


def test_a_game_is_read_from_its_file(tmp_path):
    (file := tmp_path / "bet.efg").write_text(
        """EFG 2 R "A bet" { "One" "Two" } ""
        p "" 1 1 "" { "bet" "fold" } 0
        c "" 1 "" { "win" 0.75 "lose" 0.25 } 0
        t "" 1 "" { 1.0 -1.0 }
        t "" 2 "" { -1.0 1.0 }
        t "" 3 "" { 0.0 0.0 }
        """
    )
    player = Engine(make(f"efg_game(filename={file})"))
    player.configure("search", seed=1)
    found = player.search(sims=2000)
    assert found.move == "bet" and found.values[0] == pytest.approx(0.5, abs=0.1)


def test_a_game_with_parameters_can_be_given_to_a_match():
    game = make("connect_four(rows=1,columns=2)")
    assert match(game, "plain", "plain", games=2, sims=2, jobs=1, opening_moves=0).draws == 2


@pytest.mark.parametrize(("rows", "columns"), [(3, 5), (5, 3)])
def test_a_stone_of_oblong_hex_is_where_its_name_says(rows, columns):
    outside.pyspiel()
    game = games.make(f"openspiel:hex(num_rows={rows},num_cols={columns})")
    before = game.planes()
    game.play("b3")
    assert before.shape == (10, rows, columns)
    assert np.argwhere((game.planes() != before)[:9].any(0)).tolist() == [[2, 1]]


def test_a_tensor_whose_cells_overlap_is_not_offered():
    outside.pyspiel()
    with pytest.raises(games.InputError, match="has no planes"):
        games.make("openspiel:hex(num_rows=2,num_cols=4,plain_obs_tensor=true)").planes()


@pytest.mark.parametrize("name", [*ACTIONS_ARE_CELLS, "quoridor"])
def test_actions_are_taken_for_cells_only_where_each_changes_its_own(name):
    outside.pyspiel()
    rules = load_game(name)
    state = rules.initial_state()
    cells = rules.shape[1] * rules.shape[2]

    def changes_its_cell(action):
        seen = (np.array(each.observation_tensor(0)) for each in (state, state.child(action)))
        changed = np.not_equal(*seen).reshape(-1, cells)
        return changed[~changed.all(1), action].any()

    actions = [action for action in state.legal_actions() if action < cells]
    assert rules.action_planes == all(map(changes_its_cell, actions))
