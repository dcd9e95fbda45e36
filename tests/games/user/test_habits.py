"""Rules as people write them for other libraries."""

import pickle
from dataclasses import dataclass

import numpy as np
import pytest

import plyout
from protocols.ugi.commands import result


class Pile:
    """Whoever takes the last counter wins, so a multiple of four is lost."""

    players = 2

    def __init__(self, **methods):
        vars(self).update(methods)

    def initial_state(self):
        return 8, 0

    def player(self, state):
        return state[1]

    def legal_moves(self, state):
        return [self.wrap(count) for count in range(1, min(state[0], 3) + 1)]

    def wrap(self, count):
        return count

    def next_state(self, state, move):
        count = move[-1] if isinstance(move, tuple) else getattr(move, "count", move)
        return state[0] - int(count), (state[1] + 1) % self.players

    def rewards(self, state):
        return [1, -1] if state[1] else [-1, 1]


class Take:
    def __init__(self, count):
        self.count = count


@dataclass(frozen=True)
class NumpyTake:
    count: np.int64


class NumpyPile(Pile):
    def wrap(self, count):
        return np.int64(0), np.int64(count)


def searched(rules, preset="best"):
    (player := plyout.Engine(plyout.make(rules), preset)).configure("search", seed=1)
    return player.search(sims=300)


def finished(rules, moves="3 3 2"):
    game = plyout.make(rules)
    for move in moves.split():
        game.play(move)
    return game


@pytest.mark.parametrize("preset", ["best", "plain"])
def test_one_for_a_win_and_zero_for_a_loss_is_searched_as_one_and_minus_one(preset):
    rules = Pile(rewards=lambda state: [state[1], 1 - state[1]])
    ours, theirs = searched(rules, preset), searched(Pile(), preset)
    assert ours.win_rate == theirs.win_rate < 0.3 and list(ours.visits) == list(theirs.visits)
    assert finished(rules).rewards == (1, 0)


def test_half_a_point_each_is_a_draw():
    def rewards(state):
        return [0.5, 0.5] if state[1] else [0, 1]

    assert finished(Pile(rewards=rewards))._record.state.result().rewards == (0, 0)


def test_a_zero_beside_other_kinds_of_reward_stays_a_zero():
    game = finished(Pile(rewards=lambda state: [1, 0] if state[1] else [0.25, 0.5]))
    assert game._record.state.result().rewards == (1, 0)


@pytest.mark.parametrize("kind", [int, bool, float])
def test_a_mask_is_refused(kind):
    with pytest.raises(plyout.InputError, match="looks like a mask"):
        plyout.make(Pile(legal_moves=lambda state: np.array([1, 1, 0], kind)))


@pytest.mark.parametrize("wrap", [Take, lambda count: (0, Take(count)), lambda count: [count]])
def test_moves_that_cannot_be_compared_are_refused(wrap):
    with pytest.raises(plyout.InputError, match="__eq__ and __hash__"):
        plyout.make(Pile(wrap=wrap))


def test_moves_that_are_made_once_need_no_comparison_and_are_named_alike_in_any_process():
    rules = Pile(wrap={count: Take(count) for count in (1, 2, 3)}.get)
    assert searched(rules).win_rate == 0
    assert "0x" not in "".join(plyout.make(rules).legal_moves())


@pytest.mark.parametrize(
    ("wrap", "name"),
    [
        (NumpyPile().wrap, "(0,1)"),
        (lambda count: (np.True_, np.float32(count)), "(True,1.0)"),
        (lambda count: NumpyTake(np.int64(count)), "NumpyTake(count=1)"),
    ],
)
def test_a_numpy_number_in_a_name_is_a_plain_one(wrap, name):
    assert plyout.make(Pile(wrap=wrap)).legal_moves()[0] == name


def test_a_game_that_was_stored_with_numpy_s_names_still_opens():
    names = [f"(np.int64(0),np.int64({count}))" for count in (1, 2, 3)]
    game = pickle.loads(pickle.dumps(plyout.make(NumpyPile())))
    game.__setstate__(game.__getstate__() | {"moves": names[2:], "legal": names})
    assert game.position == "start (0,3)"


@pytest.mark.parametrize("loss", [-1, 0])
def test_a_team_s_win_has_winners(loss):
    game = finished(Pile(players=4, rewards=lambda state: [loss, 1, loss, 1]))
    assert (game.winner, game.winners, result(game._record)) == (1, (1, 3), "p2win")
    assert finished(Pile(players=4, rewards=lambda state: [0] * 4)).winners == ()
