"""Dice that the rules declare, and simulators that draw for themselves."""

import copy
import pickle
import random
import secrets
import subprocess
import sys
import threading
from collections import Counter
from functools import cache
from types import SimpleNamespace
from zlib import crc32

import numpy as np
import pytest

import plyout
from games.user import dice
from plyout import CHANCE, InputError
from tests.boards import engine, new_game, think
from tests.dice import GAME_2048, PIG, Coins, Market, Walk, compiled
from tests.pipes import ROOT

BOTH = pytest.mark.parametrize("form", [lambda kind: kind, compiled], ids=["python", "compiled"])


def searcher(game, preset="best", **search):
    player = plyout.Engine(game, preset)
    player.configure("search", seed=1, **search)
    return player


def changed(kind, **members):
    return type(kind.__name__, (kind,), members)


def pig_values(goal):
    """By value iteration: the chances of winning after rolling and after holding."""
    states = [(i, j, k) for i in range(goal) for j in range(goal) for k in range(goal - i)]
    wins = dict.fromkeys(states, 0.5)

    def choices(i, j, k):
        onward = sum(wins.get((i, j, k + pips), 1) for pips in range(2, 7))
        return (1 - wins[j, i, 0] + onward) / 6, 1 - wins[j, i + k, 0] if k else 0

    change = 1
    while change > 1e-7:
        before = dict(wins)
        for state in reversed(states):
            wins[state] = max(choices(*state))
        change = max(abs(wins[state] - before[state]) for state in states)
    return {state: choices(*state) for state in states}


class FlatPig:
    """From any position: the mover's points, the rival's, and those of this turn."""

    players = 2

    def __init__(self, start, goal):
        self.start, self.goal = start, goal

    def initial_state(self):
        return *self.start, 0, 0

    def player(self, state):
        return CHANCE if state[4] else state[3]

    def legal_moves(self, state):
        if state[0] + state[2] >= self.goal:
            return []
        return [1, 2, 3, 4, 5, 6] if state[4] else [0, 1] if state[2] else [0]

    def next_state(self, state, move):
        own, rival, points, mover, rolling = state
        if move == 1:
            return rival, own + (0 if rolling else points), 0, 1 - mover, 0
        return own, rival, points + move, mover, 1 - rolling

    def rewards(self, state):
        return [-1, 1] if state[3] else [1, -1]


def search_pig(state, goal):
    return searcher(plyout.make(compiled(FlatPig)(state, goal))).search(sims=100_000)


def test_pig_is_played_as_value_iteration_has_it():
    values = pig_values(30)
    clear = [at for at, (roll, hold) in values.items() if at[2] > 1 and abs(roll - hold) >= 0.02]
    for state in random.Random(1).sample(clear, 20):
        assert values[state][int(search_pig(state, 30).move)] == max(values[state])


@pytest.mark.parametrize("state", [(0, 0, 0), (2, 6, 3), (5, 0, 2)])
def test_a_short_games_win_rate_is_that_of_value_iteration(state):
    assert search_pig(state, 10).win_rate == pytest.approx(max(pig_values(10)[state]), abs=0.02)


def test_a_roll_is_a_move_that_can_be_played_drawn_undone_and_pickled():
    game = plyout.make(PIG)
    with pytest.raises(InputError, match="no roll is due"):
        game.roll()
    game.play("roll")
    assert game.player == CHANCE and game.legal_moves() == list("123456")
    with pytest.raises(InputError, match="the dice are to move"):
        searcher(game).search(sims=1)
    rolls = [game.copy().roll(seed) for seed in range(600)]
    assert rolls == [game.copy().roll(seed) for seed in range(600)]
    assert all(70 < count < 130 for count in Counter(rolls).values())
    game.play("4")
    assert pickle.loads(pickle.dumps(game)).position == "start roll 4"
    game.undo()
    assert game.player == CHANCE


@BOTH
def test_rolls_follow_their_chances(form):
    game = plyout.make(form(Market)())
    game.play("1")
    rolls = Counter(game.copy().roll(seed) for seed in range(3000))
    assert [rolls[pip] / 500 for pip in "012"] == pytest.approx([1, 2, 3], abs=0.15)


class Bet:
    """A sure draw, or a bet whose listed outcomes are the rewards, in some order."""

    players = 1

    def __init__(self, outcomes):
        self.outcomes = outcomes

    def initial_state(self):
        return -2

    def player(self, state):
        return CHANCE if state == -1 else 0

    def legal_moves(self, state):
        return [-1, 99] if state == -2 else list(range(len(self.outcomes))) if state == -1 else []

    def next_state(self, state, move):
        return move

    def rewards(self, state):
        return [0 if state == 99 else self.outcomes[state]]


@pytest.mark.parametrize("count", [2, 8, 9, 40])
@pytest.mark.parametrize(("last", "proven"), [(1, "win"), (0, None), (-1, None)])
def test_a_roll_is_proven_only_if_every_outcome_agrees(count, last, proven):
    player = searcher(plyout.make(Bet([1] * count + [last])))
    analysis = player.search(sims=5000)
    bet = player.tree().children[0]
    assert (bet.move, bet.proven, len(bet.children)) == ("-1", proven, count + 1)
    assert (analysis.simulations < 5000) == bool(proven)
    assert {child.player for child in bet.children} == {CHANCE}
    assert bet.value == pytest.approx((count + last) / (count + 1), abs=0.04)


@BOTH
def test_an_outcome_that_is_listed_twice_is_twice_as_likely(form):
    twice = changed(Bet, legal_moves=listed_twice)
    analysis = searcher(plyout.make(form(twice)((1, -1)))).search(sims=4000)
    assert analysis.values[0] == pytest.approx(0.5, abs=0.05)


def listed_twice(self, state):
    return [-1, 99] if state == -2 else [0, 0, 0, 1] if state == -1 else []


@pytest.mark.parametrize("chances", [[0.5, 0.5], [0.2, 0.3, 0.4], [1.5, -0.5, 0], {0: 1}, None])
def test_chances_that_are_no_probabilities_are_refused(chances):
    game = plyout.make(changed(Market, chances=lambda self, state: chances)())
    with pytest.raises(InputError, match="chances returned"):
        searcher(game).search(sims=10)


def test_undeclared_chance_is_refused_with_both_ways_to_declare_it():
    with pytest.raises(InputError, match=r"plyout\.CHANCE.*stochastic = True"):
        searcher(plyout.make(changed(Coins, stochastic=False)())).search(sims=1000)


@pytest.mark.parametrize("rules", [PIG, Coins(), compiled(Coins)(), Market(2, 9)])
def test_reuse_follows_the_outcome_that_happened(rules):
    game = plyout.make(rules)
    player = searcher(game)
    for seed in range(2):
        move = player.search(sims=2000).move
        outcomes = player.tree(3).children[0].children
        game.play(move, seed)
        if game.player == CHANCE:
            roll = game.roll(seed)
            outcomes = [each for each in outcomes if each.move == roll]
        kept = player.search(sims=1).visits.sum() - 1
        assert kept > 100 and kept + 1 in [each.visits for each in outcomes]


@cache
def coins_value(coins, depth=60):
    if coins == 0 or depth == 0:
        return -1
    return max(
        -0.75 * coins_value(coins - taken, depth - 1)
        - 0.25 * coins_value(coins - taken + 1, depth - 1)
        for taken in range(1, min(coins, 2) + 1)
    )


@BOTH
def test_a_simulators_equal_results_are_one_outcome(form):
    game = plyout.make(form(changed(Coins, initial_state=four_coins))())
    player = searcher(game)
    analysis = player.search(sims=30_000)
    assert analysis.move == "1" and analysis.pv == ["1"]
    assert analysis.values[0] == pytest.approx(coins_value(4), abs=0.03)
    shares = [outcome.prior for outcome in player.tree().children[0].children]
    assert shares == pytest.approx([0.75, 0.25], abs=0.02)


def four_coins(self):
    return 4, 0


@BOTH
def test_the_search_gets_deep_where_every_result_is_new(form):
    player = searcher(plyout.make(form(Walk)()), horizon=4)
    assert player.search(sims=3000).move == "1"
    move = player.tree(4).children[0]
    assert 1.8 < len(move.children) / move.visits**0.5 < 2.1
    assert Counter(outcome.children[0].move for outcome in move.children[:20])["1"] >= 18


def any_of_sixty(self, state, move):
    return 1.0 * random.randrange(60), state[1] + 1


def the_move(self, state, move):
    return [move]


@BOTH
def test_an_outcome_that_stands_in_has_the_rewards_of_its_own_move(form):
    rules = form(changed(Walk, next_state=any_of_sixty, step_rewards=the_move))(1)
    assert searcher(plyout.make(rules)).search(sims=1000).values.tolist() == [1, 0, -1]


SHARED = np.random.default_rng(5)


@pytest.mark.parametrize(
    "draw",
    [
        lambda self: random.random(),
        lambda self: np.random.random(),
        lambda self: self.python.random(),
        lambda self: self.numpy.rand(),
        lambda self: SHARED.random(),
    ],
)
def test_seeds_repeat_a_simulator_and_leave_its_generators_alone(draw):
    def next_state(self, state, move):
        return state[0] + move + draw(self), state[1] + 1

    def played(seed):
        rules = changed(Walk, next_state=next_state, initial_state=lambda self: (0, 0))(4)
        rules.python, rules.numpy = random.Random(), np.random.RandomState()
        game, before = plyout.make(rules), (random.getstate(), SHARED.bit_generator.state)
        values = searcher(game).search(sims=50).values.tolist()
        game.play("1", seed)
        assert before == (random.getstate(), SHARED.bit_generator.state)
        return values, game.state

    assert played(1) == played(1) != played(2)


@BOTH
def test_a_simulators_game_is_the_same_in_another_process(form):
    game = plyout.make(form(Walk)(3))
    states = [game.state]
    while not game.over:
        game.play("1")
        states.append(game.state)
    assert game.rewards == pytest.approx([-sum(abs(x - 3) for x, _ in states[1:])])
    script = "import plyout, sys, tests.dice as d; g = plyout.make(d.Walk(3))\n"
    script += "g.set_position(sys.argv[1]); print(g.state)"
    command = [sys.executable, "-c", script, game.position]
    assert subprocess.check_output(command, cwd=ROOT, text=True).strip() == str(states[-1])
    for state in states[-2::-1]:
        game.undo()
        assert game.state == state
    with pytest.raises(InputError, match="cannot undo"):
        game.undo()


def test_a_stored_roll_keeps_its_meaning():
    game = plyout.make(Walk())
    game.set_position("start ~5")
    assert game.state[0] == random.Random(crc32(b"random 5")).random()


def test_chance_that_no_seed_repeats_is_played_and_undone_but_not_loaded():
    rules = changed(Walk, next_state=lambda self, state, move: (secrets.randbits(60), 0))
    game = plyout.make(rules())
    game.play("1")
    state = game.state
    game.play("0")
    game.undo()
    assert game.state == state
    with pytest.raises(InputError, match="cannot be repeated from its seed"):
        plyout.make(rules()).set_position(game.position)


@pytest.mark.parametrize("roll", ["1", "~", "~-1", "~1e3", f"~{2**28}"])
def test_a_simulators_roll_is_a_seed(roll):
    with pytest.raises(InputError, match="~SEED"):
        plyout.make(Coins()).set_position(f"start 1 {roll}")


def test_a_fault_in_a_simulator_leaves_the_game_as_it_was():
    game = plyout.make(changed(Coins, next_state=lambda self, state, move: 1 / 0)())
    for action in (lambda: game.play("1"), lambda: searcher(game).search(sims=9)):
        with pytest.raises(InputError, match=r"ZeroDivisionError.*test_chance\.py"):
            action()
    assert (game.position, game.player) == ("start", 0)


@plyout.compiled
class Draws:
    """Each move earns one kind of draw."""

    players, stochastic = 1, True
    MEANS = (0.5, 3.5, 3, 2, 8 / 3, 1.5, 0.75, 0.75, 2, 4, 3, 2.5, 500)

    def __init__(self):
        self.rng, self.own = np.random.default_rng(), random.Random()

    def initial_state(self):
        return -1e9

    def player(self, state):
        return 0

    def legal_moves(self, state):
        return list(range(len(self.MEANS) * (state < -1e8)))

    def next_state(self, state, move):
        cards = [1, 2, 3]
        random.shuffle(cards)
        draws = [
            random.random(),
            1.0 * random.randint(1, 6),
            1.0 * np.random.randint(1, 6),
            1.0 * cards[0],
            1.0 * random.choice((1, 2, 5)),
            1.0 * np.random.choice(4),
            1.0 * np.random.choice(2, p=[0.25, 0.75]),
            1.0 * random.choices([0, 1], weights=[1, 3])[0],
            np.random.normal(2, 1),
            1.0 * np.random.poisson(4),
            1.0 * self.rng.integers(1, 6),
            self.own.uniform(2, 3),
            sum(random.random() for _ in range(1000)),
        ]
        return draws[move]

    def rewards(self, state):
        return [state]


def test_compiled_draws_have_the_means_that_pythons_do():
    player = searcher(plyout.make(Draws()), "plain", widening=1)
    player.configure("selection", c=100)
    analysis = player.search(sims=13_000)
    means = dict(zip(map(int, analysis.moves), analysis.values, strict=True))
    assert [means[move] for move in range(13)] == pytest.approx(Draws.MEANS, abs=0.17, rel=0.003)


def test_2048_slides_and_scores_by_its_rules():
    game = plyout.make(GAME_2048)
    game.set_position("start 2@a1 2@d1 left 4@b1 left 4@d4 right")
    assert game.state[:16].tolist() == [0, 0, 0, 4, *[0] * 11, 8]
    assert game.scores == (12,) and len(game.legal_moves()) == 28
    assert think(engine(new_game(GAME_2048, "2@a1 4@b1")), 50).branches[0].total > 0


def copying(self, state, move):
    rng = copy.deepcopy(state[2])
    return state[0] + move + rng.random(), state[1] + 1, rng


def sharing(self, state, move):
    state[2].append(random.random())
    return state[0] + move, state[1] + 1, state[2]


@pytest.mark.parametrize(
    ("extra", "next_state", "cause"),
    [
        (random.Random(), copying, "would see the future"),
        (np.random.default_rng(), copying, "would see the future"),
        ([], sharing, "has changed the state that it was given"),
        (threading.Lock(), sharing, r"key\(state\)"),
    ],
)
def test_a_simulators_state_is_plain_data_that_never_changes(extra, next_state, cause):
    rules = changed(Walk, initial_state=lambda self: (0, 0, extra), next_state=next_state)
    with pytest.raises(InputError, match=cause):
        searcher(plyout.make(rules(5))).search(sims=9)


class Tail(Bet):
    """Ten common outcomes pay nothing, and 500 rare ones, as likely in all, pay 10."""

    def chances(self, state):
        return [0.05] * 10 + [0.001] * 500

    def rewards(self, state):
        return [10 * (10 <= state != 99)]


def test_common_outcomes_keep_their_share_among_many_rare_ones():
    player = searcher(plyout.make(Tail(range(510))))
    assert player.search(sims=10_000).values[0] == pytest.approx(5, abs=0.15)


class Deck:
    """Two players draw from one 1, no 2 and three 3s. The higher card wins, with 0 for a loss."""

    players = 2

    def initial_state(self):
        return np.array([1, 0, 3]), -1, 0

    def player(self, state):
        return CHANCE if state[2] % 2 else state[2] // 2

    def legal_moves(self, state):
        return [] if state[2] == 4 else [0, 1, 2] if state[2] % 2 else [0]

    def chances(self, state):
        return state[0] / state[0].sum()

    def next_state(self, state, move):
        cards = state[0].copy()
        cards[move] -= state[2] % 2
        assert cards[move] >= 0
        return cards, move if state[2] == 1 else state[1] - move, state[2] + 1

    def rewards(self, state):
        return [1, 0] if state[1] > 0 else [0, 1]


@BOTH
def test_an_outcome_with_no_chance_is_never_played(form):
    game = plyout.make(form(Deck)())
    assert searcher(game).search(sims=4000).win_rate == pytest.approx(1 / 4, abs=0.03)
    game.play("0")
    assert game.legal_moves() == ["0", "2"]


def test_a_start_that_seldom_varies_is_drawn_for_each_game():
    rules = changed(Coins, initial_state=lambda self: (9 - (random.random() < 0.05), 0))
    game, starts = plyout.make(rules()), Counter()
    for seed in range(400):
        game.set_position(f"start ~{seed}")
        starts[game.state[0]] += 1
    assert 8 < starts[8] < 35


def test_a_generator_inside_an_attribute_is_seeded():
    def rolled(seed):
        rules = changed(Walk, step_rewards=lambda self, state, move: [self.inner.rng.random()])()
        rules.inner = SimpleNamespace(rng=random.Random())
        game = plyout.make(rules)
        game.play("1", seed)
        return game.scores

    assert rolled(1) == rolled(1) != rolled(2)


def test_with_no_room_for_more_outcomes_the_evaluator_is_still_asked(monkeypatch):
    monkeypatch.setattr(dice, "KEPT_BYTES", 20_000)
    game = plyout.make(changed(Walk, step_rewards=lambda self, state, move: [0])())
    player = plyout.Engine(game, evaluator=lambda batch: (None, [7] * len(batch)))
    analysis = player.search(sims=500)
    assert all(2 < value <= 0.8 * 7 + 1e-6 for value in analysis.values)
    assert 0 < sum(len(move.children) for move in player.tree().children) < 20
