from random import Random

import numpy as np
import pytest

import plyout
from engine.core import Core
from tests.boards import think
from tests.engine.networks import linear_model, saved
from tests.outside import pyspiel
from tests.pipes import ROOT

CELLS = np.arange(6).reshape(2, 3)
MIRROR = CELLS[:, ::-1], [2, 1, 0]


class Drops:
    """Whoever has the middle of the bottom row wins."""

    players, actions = 2, 3

    def initial_state(self):
        return np.zeros((2, 3), int)

    def player(self, state):
        return np.count_nonzero(state) % 2

    def legal_moves(self, state):
        return np.flatnonzero(state[0] == 0).tolist()

    def next_state(self, state, move):
        after = state.copy()
        after[int(state[1, move] == 0), move] = 1 - 2 * self.player(state)
        return after

    def rewards(self, state):
        return state[1, 1], -state[1, 1]

    def planes(self, state):
        return state * (1 - 2 * self.player(state))

    def action(self, state, move):
        return move


def game_with(symmetries, **members):
    return plyout.make(type("Drops", (Drops,), {"symmetries": symmetries} | members)())


def listed(game):
    return [[part.tolist() for part in pair] for pair in game.symmetries()]


@pytest.mark.parametrize(
    "declared", ["mirror", [MIRROR], lambda self: iter([MIRROR, (CELLS, range(3)), MIRROR])]
)
def test_the_identity_comes_first_and_each_comes_once(declared):
    game = game_with(declared)
    game.symmetries()[1][0][:] = 0
    assert listed(game) == [[[0, 1, 2, 3, 4, 5], [0, 1, 2]], [[2, 1, 0, 5, 4, 3], [2, 1, 0]]]


@pytest.mark.parametrize(
    ("declared", "members", "message"),
    [
        (8, {}, "it must be pairs, or a word"),
        ("flip", {}, "unknown symmetry 'flip'; valid: mirror"),
        ("all", {}, "actions that are its cells; give pairs"),
        ("mirror", {"planes": lambda self, state: state.ravel()}, "needs planes of a board"),
        ([CELLS], {}, "symmetry 0: it must be a pair"),
        ([MIRROR, (CELLS, [0, 0, 2])], {}, "symmetry 1: .* policy must hold each integer below 3"),
        ([(CELLS[0], [2, 1, 0])], {}, "planes must hold each integer below 6"),
        ([(CELLS / 1, [0, 1, 2])], {}, "planes must hold each integer"),
        ([(CELLS[::-1], [0, 1, 2])], {}, "differ in their planes after 1 moves"),
        ([(MIRROR[0], [0, 1, 2])], {}, "differ in their planes"),
        ("mirror", {"legal_moves": lambda self, state: [0, 1]}, "legal actions after 0 moves"),
        ("mirror", {"rewards": lambda self, state: [state[1] @ [0.1, 0, 0.3]] * 2}, "rewards"),
    ],
)
def test_a_false_one_is_refused(declared, members, message):
    with pytest.raises(plyout.InputError, match=message):
        game_with(declared, **members).symmetries()


def test_a_network_sees_either_image_and_its_policy_is_turned_back(tmp_path):
    file = saved(linear_model(game_with("mirror")._record.rules)[0], tmp_path / "net.onnx")

    def priors(moves, symmetries):
        game = game_with("mirror")
        for move in moves:
            game.play(str(move))
        core = Core(game._record.rules)
        core.load(game._record)
        core.change("evaluator", "net", {"file": file, "symmetries": symmetries})
        found, names = think(core, 10).priors, core.rules.adapter.moves
        return [share for _, share in sorted((names[step], found[step]) for step in found)]

    turned = []
    for moves in ([0], [2], [0, 1], [1, 0], [2, 1], [1, 2], [0, 2], [2, 0], [0, 1, 2]):
        plain, mirrored = priors(moves, False), priors([2 - move for move in moves], False)[::-1]
        turned.append(not np.allclose(given := priors(moves, True), plain))
        assert np.allclose(given, mirrored if turned[-1] else plain)
    assert any(turned) and not all(turned)


@pytest.mark.parametrize(
    ("name", "count", "replayed"),
    [
        ("connect_four", 2, 2), ("connect_four(rows=5,columns=4)", 2, 2), ("othello", 8, 4),
        ("tic_tac_toe", 8, 8), ("mnk(m=4,n=3,k=3)", 4, 4), ("mnk(m=4,n=4,k=3)", 8, 8),
        ("gomoku(size=5,connect=4)", 8, 8), ("gomoku(size=4,dims=3,connect=4)", 1, 1),
    ],
)  # fmt: skip
def test_openspiel_plays_the_image_of_a_game(name, count, replayed):
    theirs, rng = pyspiel().load_game(name), Random(1)
    symmetries = plyout.make(f"openspiel:{name}").symmetries()
    start = np.array(theirs.new_initial_state().observation_tensor(0))
    fixed = [(cells[: start.size], actions) for cells, actions in symmetries]
    fixed = [(cells, actions) for cells, actions in fixed if (start[cells] == start).all()]
    assert (len(symmetries), len(fixed)) == (count, replayed)
    for cells, actions in fixed * 3:
        state, image = theirs.new_initial_state(), theirs.new_initial_state()
        while not state.is_terminal():
            assert (
                np.array(state.legal_actions_mask())[actions] == image.legal_actions_mask()
            ).all()
            action = rng.choice(state.legal_actions())
            state.apply_action(action)
            image.apply_action(actions.tolist().index(action))
            assert (
                np.array(state.observation_tensor(0))[cells] == image.observation_tensor(0)
            ).all()
        assert image.is_terminal() and state.returns() == image.returns()


def othello_moves(own, other):
    def captures(y, x, dy, dx, passed=0):
        y, x = y + dy, x + dx
        if not (0 <= y < 8 and 0 <= x < 8):
            return False
        return captures(y, x, dy, dx, passed + 1) if other[y, x] else passed and own[y, x]

    ways = [(dy, dx) for dy in (-1, 0, 1) for dx in (-1, 0, 1) if dy or dx]
    empty = np.argwhere(own + other == 0)
    return [8 * y + x for y, x in empty if any(captures(y, x, *way) for way in ways)] or [64]


def test_every_image_of_an_othello_position_has_the_images_of_its_moves():
    pyspiel()
    game, rng = plyout.make("openspiel:othello"), Random(2)
    while not game.over:
        legal = np.array(game.state.legal_actions_mask())
        for cells, actions in game.symmetries():
            _, own, other, _ = game.planes().ravel()[cells].reshape(4, 8, 8)
            assert othello_moves(own, other) == np.flatnonzero(legal[actions]).tolist()
        game.play(rng.choice(game.legal_moves()))


class Scatter:
    """The dice drop a stone on a row of four, and the player takes any empty cell."""

    players, actions, symmetries = 1, 4, "mirror"

    def initial_state(self):
        return (0,) * 4

    def player(self, state):
        return 0 if sum(map(bool, state)) % 2 else plyout.CHANCE

    def legal_moves(self, state):
        return [cell for cell in range(4) if not state[cell]]

    def next_state(self, state, move):
        return (*state[:move], 1 if self.player(state) == 0 else 2, *state[move + 1 :])

    def rewards(self, state):
        return [1 if state[0] == state[3] else -1]

    def planes(self, state):
        assert self.player(state) == 0 or all(state)
        return [[state]]

    def action(self, state, move):
        assert self.player(state) == 0
        return move


class Lopsided(Scatter):
    def legal_moves(self, state):
        """The dice's second stone is always the leftmost that it can be."""
        return super().legal_moves(state)[: 1 if state.count(0) == 2 else 4]


class Simulated(Scatter):
    stochastic = True

    def player(self, state):
        return 0


@pytest.mark.parametrize("rules", [Scatter, Simulated])
def test_a_game_of_chance_has_its_symmetries(rules):
    assert [list(policy) for _, policy in plyout.make(rules()).symmetries()] == [
        [0, 1, 2, 3],
        [3, 2, 1, 0],
    ]


def test_dice_that_are_not_symmetrical_are_found_out():
    with pytest.raises(plyout.InputError, match="differ in their planes after 3 moves"):
        plyout.make(Lopsided()).symmetries()


def test_a_compiled_game_is_asked_for_no_action_of_a_roll(tmp_path):
    knowledge = """
    actions = 4

    def action(self, state, move):
        return move

    def planes(self, state):
        return state[:16].reshape(1, 4, 4).astype(np.float32)

    def symmetries(self):
        return [(CELLS[:, ::-1], [1, 0, 2, 3])]
"""
    path = tmp_path / "tiles.py"
    path.write_text((ROOT / "examples/game_2048.py").read_text() + knowledge)
    assert list(plyout.make(f"{path}:Game2048").symmetries()[1][1]) == [1, 0, 2, 3]
