"""OpenSpiel's names, players and returns, against OpenSpiel itself."""

import random

import numpy as np
import pytest

import games
from arena.api import match
from games.user.openspiel import ACTIONS_ARE_CELLS, OpenSpielGame
from tests import outside
from tests.pipes import run

# The pawn on b3 and the bishop on f1 can both take on c4.
BOTH_CAPTURE = "b3 d5 e3 d4 c4 b5 a3 bxc4"
VARIANTS = [
    "chinese_checkers(players=3,max_moves=30)",
    "quoridor(players=3,board_size=5)",
    "quoridor(players=4,board_size=5)",
    "go(board_size=19,handicap=2,max_game_length=40)",
    "dots_and_boxes(utility_margin=true)",
    "misere(game=antichess())",
]


def make(name, moves=""):
    outside.pyspiel()
    game = games.make(f"openspiel:{name}")
    for move in moves.split():
        game.play(move)
    return game


def eligible():
    pyspiel = outside.pyspiel()
    kinds = pyspiel.GameType
    return [
        kind.short_name
        for kind in pyspiel.registered_games()
        if kind.default_loadable
        and kind.dynamics == kinds.Dynamics.SEQUENTIAL
        and kind.chance_mode == kinds.ChanceMode.DETERMINISTIC
        and kind.information == kinds.Information.PERFECT_INFORMATION
    ]


def test_every_game_has_openspiels_moves_turns_and_results():
    names = [*eligible(), *VARIANTS]
    assert len(names) > 30
    for name in names:
        rng, game = random.Random(name), make(name)
        referee = outside.pyspiel().load_game(name).new_initial_state()
        rules, first, players = game._record.rules, referee.current_player(), referee.num_players()
        while not referee.is_terminal():
            assert game.player == (referee.current_player() - first) % players, name
            action = rng.choice(referee.legal_actions())
            text = "_".join(referee.action_to_string(action).replace(", ", ",").split())
            game.play(text)
            assert rules.adapter.moves[game._record.turns[-1].move[0]] == action, (name, text)
            referee.apply_action(action)
        returns, rewards = np.roll(referee.returns(), -first), game._record.state.result().rewards
        assert game.over and list(np.sign(rewards)) == list(np.sign(returns)), name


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


@pytest.mark.parametrize("name", ["cliff_walking", "cliff_walking(horizon=11)"])
def test_only_arriving_wins_a_cliff_walk(name):
    across = "UP" + " RIGHT" * 7 + " DOWN"
    walks = [across, f"LEFT LEFT {across}", "RIGHT", "UP RIGHT RIGHT DOWN"]
    results = [make(name, walk)._record.state.result() for walk in walks]
    best, slow, fall, late_fall = (result.rewards[0] for result in results)
    assert 1 == best > slow > 0 > fall > late_fall
    assert [result.winner == 0 for result in results] == [True, True, False, False]
    assert make("cliff_walking(horizon=3)", "UP UP UP")._record.state.result().rewards[0] < 0


def test_a_start_that_is_drawn_by_lot_is_chance():
    with pytest.raises(games.InputError, match="has chance"):
        make("chess(chess960=true)")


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
    rules = OpenSpielGame(name)
    state = rules.initial_state()
    cells = rules.shape[1] * rules.shape[2]

    def changes_its_cell(action):
        seen = (np.array(each.observation_tensor(0)) for each in (state, state.child(action)))
        changed = np.not_equal(*seen).reshape(-1, cells)
        return changed[~changed.all(1), action].any()

    actions = [action for action in state.legal_actions() if action < cells]
    assert rules.action_planes == all(map(changes_its_cell, actions))
