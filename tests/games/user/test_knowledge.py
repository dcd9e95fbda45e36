"""The planes, actions and evaluations of games in Python, and of OpenSpiel's."""

import numpy as np
import pytest

import games
from engine import Engine
from games.knowledge.catalog import knowledge_of
from tests import outside
from tests.games.user.test_user_games import Race, broken


def for_networks(**changes):
    members = {
        "planes": lambda self, state: [[[state[0], 1]], [[state[1], 2]]],
        "actions": 3,
        "action": lambda self, state, move: 3 - move,
    }
    members = {name: value for name, value in (members | changes).items() if value is not None}
    return games.make(broken(**members))


def test_planes_and_actions_are_the_rules_own():
    game = for_networks()
    game.play("2")
    assert game.planes().tolist() == [[[7, 1]], [[1, 2]]] and game.planes().dtype == np.float32
    assert (game.actions, game.action("1"), game.action(2)) == (3, 2, 1)
    assert [[each.tolist() for each in pair] for pair in game.symmetries()] == [
        [[0, 1, 2, 3], [0, 1, 2]]
    ]
    assert knowledge_of(game._record.rules).own_state(game._record.state) == (7, 1)


@pytest.mark.parametrize(
    ("given", "shape"), [((5,), (5, 1, 1)), ((2, 3), (1, 2, 3)), ((4, 2, 3), (4, 2, 3))]
)
def test_a_vector_and_a_grid_are_planes_too(given, shape):
    array = np.arange(np.prod(given)).reshape(given[::-1]).T
    planes = for_networks(planes=lambda self, state: array).planes()
    np.testing.assert_array_equal(planes, array.reshape(shape))
    assert planes.flags.c_contiguous


def test_either_may_be_missing():
    game = for_networks(planes=None)
    record = game._record
    assert game.action("1") == 2 and knowledge_of(record.rules).planes(record.state).count == 0
    with pytest.raises(games.InputError, match=r"has no planes: its rules lack planes\(state\)"):
        game.planes()
    game = for_networks(actions=None, action=None)
    assert game.planes().shape == (2, 1, 2)
    with pytest.raises(games.InputError, match="has no actions"):
        game.action("1")
    assert knowledge_of(games.make(Race(2, 5))._record.rules).planes is None


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"planes": lambda self, state: [1 / (state[0] - 8)]}, "ZeroDivisionError.*line"),
        ({"planes": lambda self, state: [0] * state[0]}, r"shape \(8,\), and \(9,\) for"),
        ({"planes": lambda self, state: np.zeros((1, 1, 1, 1))}, "it must be .planes, height"),
        ({"planes": lambda self, state: []}, r"the shape \(0,\)"),
        ({"planes": lambda self, state: [[1], [1, 2]]}, "unequal length"),
        ({"planes": lambda self, state: None}, "returned 'None'; it must hold only numbers"),
        ({"planes": lambda self, state: ["1"]}, "only numbers"),
        ({"planes": lambda self, state: [float("nan")]}, "not finite"),
        ({"planes": lambda self, state: [1e300]}, "not finite"),
        ({"actions": None}, "needs actions"),
        ({"actions": 2.5}, "actions must be an integer"),
        ({"action_planes": 2}, "action_planes must be an integer from 0 to 1"),
        ({"action": lambda self, state, move: {}[move]}, "KeyError"),
        ({"action": lambda self, state, move: 0}, "returned 0 for both '1' and '2'"),
        ({"action": lambda self, state, move: move + 1}, "returned 3 for '2'.* from 0 to 2"),
        ({"action": lambda self, state, move: -move}, "returned -1"),
        ({"action": lambda self, state, move: 1.0}, "returned 1.0"),
    ],
)
def test_a_fault_is_refused_with_its_cause_when_first_used(changes, cause):
    game = for_networks(**changes)
    game.play("1")
    with pytest.raises(games.InputError, match=cause):
        game.planes()
        game.action("1")


def evaluated(evaluate, setting, method, **keys):
    player = Engine(games.make(type("Long", (Race,), {"evaluate": evaluate})(2, 200)), "plain")
    player.configure("search", seed=1)
    player.configure(setting, method, **keys)
    return player


def perfect(self, state):
    return 1 if state[0] % 3 else -1


def test_a_cutoff_returns_the_value_that_the_rules_give():
    player = evaluated(
        lambda self, state: 0.25 * perfect(self, state), "playout", "cutoff", moves=0
    )
    analysis = player.search(sims=2)
    assert dict(zip(analysis.moves, analysis.values.round(5), strict=True)) == {
        "2": 0.25,
        "1": -0.25,
    }


@pytest.mark.parametrize(("sign", "move"), [(1, "2"), (-1, "1")])
def test_minimax_follows_the_evaluation(sign, move):
    player = evaluated(lambda self, state: sign * perfect(self, state), "selection", "minimax")
    assert player.search(sims=1).move == move


@pytest.mark.parametrize("method", [("selection", "minimax"), ("playout", "cutoff")])
@pytest.mark.parametrize(
    ("evaluate", "cause"),
    [
        (lambda self, state: 1 / 0, "ZeroDivisionError"),
        (lambda self, state: 2, r"evaluate returned 2; it must be a number in -1\.\.1"),
        (lambda self, state: float("nan"), "evaluate returned nan"),
        (lambda self, state: None, "evaluate returned None"),
    ],
)
def test_a_faulty_evaluation_ends_the_search(method, evaluate, cause):
    with pytest.raises(games.InputError, match=cause):
        evaluated(evaluate, *method).search(sims=10**12)


def test_an_evaluation_is_for_two_players():
    rules = type("Three", (Race,), {"evaluate": perfect})(3, 9)
    with pytest.raises(games.InputError, match="needs an evaluation"):
        Engine(games.make(rules)).configure("selection", "minimax")


@pytest.mark.parametrize(
    ("name", "shape", "action_planes"),
    [
        ("connect_four", (4, 6, 7), 0),
        ("othello", (4, 8, 8), 1),
        ("gomoku", (4, 15, 15), 1),
        ("nim", (40, 1, 1), 0),
        ("cliff_walking", (1, 4, 8), 0),
    ],
)
def test_openspiel_gives_its_tensor_the_turn_and_its_actions(name, shape, action_planes):
    theirs = outside.pyspiel().load_game(name)
    referee, game = theirs.new_initial_state(), games.make(f"openspiel:{name}")
    record = game._record
    assert game.actions == theirs.num_distinct_actions()
    assert knowledge_of(record.rules).planes(record.state).action_planes == action_planes
    for _ in range(3):
        tensor, planes = np.float32(referee.observation_tensor(game.player)), game.planes()
        assert planes.shape == shape and (planes.ravel()[: tensor.size] == tensor).all()
        assert (planes.ravel()[tensor.size :] == game.player).all()
        moves = {game.action(move): move for move in game.legal_moves()}
        assert sorted(moves) == referee.legal_actions()
        game.play(moves[sorted(moves)[1]])
        referee.apply_action(sorted(moves)[1])


def test_an_openspiel_game_without_a_tensor_says_so():
    outside.pyspiel()
    with pytest.raises(games.InputError, match="lack an observation tensor"):
        games.make("openspiel:morpion_solitaire").planes()
