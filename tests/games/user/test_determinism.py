"""Rules that use chance are refused, wherever it shows; rules that only look odd are not."""

import random
import weakref
from itertools import count

import pytest

import games
from engine import Engine
from tests.games.user.test_user_games import Race, broken, self_play

REFUSAL = "not deterministic: the same moves led to different"


class Gamble:
    """After `depth` forced moves: a sure draw by one of `safe` moves, or a gamble."""

    players = 1

    def __init__(self, depth=0, safe=1, odds=0.3):
        self.depth, self.safe, self.odds, self.rng = depth, safe, odds, random.Random(1)

    def initial_state(self):
        return 0, None

    def player(self, state):
        return 0

    def legal_moves(self, state):
        if state[0] == self.depth:
            return ["gamble", *range(self.safe)]
        return ["on"] * (state[0] < self.depth)

    def next_state(self, state, move):
        return state[0] + 1, self.toss() if move == "gamble" else 0

    def toss(self):
        return 1 if self.rng.random() < self.odds else -1

    def rewards(self, state):
        return [state[1]]


class HiddenToss(Gamble):
    """The coin falls on the first move, and is looked at after the last."""

    def next_state(self, state, move):
        coin = self.toss() if state[1] is None else state[1]
        return state[0] + 1, coin if move in ("on", "gamble") else 0


def searcher(rules, seed=1, preset="best"):
    player = Engine(games.make(rules), preset)
    player.configure("search", seed=seed)
    return player


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "make",
    [Gamble, lambda: Gamble(odds=0.9), lambda: Gamble(safe=4), lambda: HiddenToss(3)],
)
def test_a_toss_is_refused_and_not_proved(make, seed):
    player = searcher(make(), seed)
    for _ in range(2):
        with pytest.raises(games.InputError, match=f"{REFUSAL} rewards"):
            player.search(sims=1000)


def test_a_toss_far_into_the_game_is_refused_before_it_is_played():
    game = games.make(Gamble(depth=300))
    with pytest.raises(games.InputError, match=REFUSAL):
        self_play(game, 5)
    assert not game.over


def dice(rng):
    return broken(next_state=lambda self, state, move: (state[0] - rng.randint(1, move), 0))


def turns(rng):
    return broken(next_state=lambda self, state, move: (state[0] - move, rng.randrange(2)))


def hands(rng):
    return broken(legal_moves=lambda self, state: [rng.choice([1, 2]), 3] * (state[0] > 0))


def noise(rng):
    return broken(rewards=lambda self, state: [rng.random(), 0])


@pytest.mark.parametrize("make", [dice, turns, hands, noise])
@pytest.mark.parametrize("preset", ["plain", "best"])
@pytest.mark.parametrize("parallel", ["tree", "leaf", "root"])
def test_chance_of_any_kind_is_refused(make, preset, parallel):
    player = searcher(make(random.Random(1)), preset=preset)
    player.configure("parallel", parallel, threads=2)
    with pytest.raises(games.InputError, match=REFUSAL):
        player.search(sims=10**6)


def test_chance_is_found_where_no_simulation_reaches_the_end():
    rng = random.Random(1)
    rules = broken(
        next_state=lambda self, state, move: (9, rng.randrange(2)), evaluate=lambda self, state: 0
    )
    player = searcher(rules)
    player.configure("playout", "cutoff")
    with pytest.raises(games.InputError, match=f"{REFUSAL} players to move"):
        player.search(sims=10**5)


def test_a_position_that_cannot_be_replayed_says_why():
    outcomes = iter([])
    game = games.make(broken(next_state=lambda self, state, move: next(outcomes)))
    outcomes = iter([(0, 1), (5, 1)])
    game.play("1")
    with pytest.raises(games.InputError, match=f"{REFUSAL} legal moves"):
        _ = game.position


def test_shuffled_moves_and_states_that_never_compare_equal_are_no_chance():
    rng, serials = random.Random(1), count()
    rules = broken(
        legal_moves=lambda self, state: sorted(
            Race.legal_moves(self, state), key=lambda _: rng.random()
        ),
        next_state=lambda self, state, move: (*Race.next_state(self, state, move), next(serials)),
    )
    game = games.make(rules)
    self_play(game, 2000)
    assert game.winner == 1


def test_the_checks_add_few_calls_to_a_search():
    calls = count()
    rules = broken(
        legal_moves=lambda self, state: range(3 * (state[0] > -41)),
        next_state=lambda self, state, move: (next(calls), (state[0] - 1, 1 - state[1]))[1],
    )
    player = searcher(rules, preset="plain")
    calls = count()
    player.search(sims=200)
    # The tree's own steps are remembered, and at this size it is at most five deep.
    assert 200 * 45 < next(calls) < 200 * 50


def test_large_states_are_not_all_remembered():
    alive = weakref.WeakSet()

    class Ballast(bytearray):
        __hash__ = object.__hash__

    def next_state(self, state, move):
        alive.add(ballast := Ballast(b"x" * 4_000_000))
        return state[0] - 1, 1 - state[1], ballast

    player = searcher(
        broken(legal_moves=lambda self, s: range(40 * (s[0] > 3)), next_state=next_state),
        preset="plain",
    )
    player.search(sims=1000)
    # That many would have to be written at 24 GB a second.
    assert 0 < len(alive) < 600


@pytest.mark.parametrize(("selection", "least", "most"), [("uct", 1, 2.5), ("rave", 40, 55)])
def test_a_playout_asks_who_is_to_move_only_for_a_method_that_reads_it(selection, least, most):
    calls = count()
    rules = broken(
        legal_moves=lambda self, state: range(3 * (state[0] > -41)),
        next_state=lambda self, state, move: (state[0] - 1, 1 - state[1]),
        player=lambda self, state: (next(calls), state[1])[1],
    )
    player = searcher(rules, preset="plain")
    player.configure("selection", selection)
    player.search(sims=1000)
    assert least < next(calls) / 1000 < most
