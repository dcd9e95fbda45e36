"""Rewards on the way and in a game's own units, and a lone player's best line."""

from functools import cache

import numpy as np
import pytest

import plyout
from plyout import CHANCE, InputError
from tests.dice import Market, Maze, Walk
from tests.games.user.test_chance import BOTH, Bet, changed, searcher


def expectimax(rules, player=0):
    """The lone player's returns by first move."""

    @cache
    def after(state, move):
        following = rules.next_state(state, move)
        moves, earned = rules.legal_moves(following), rules.step_rewards(state, move)[player]
        if not moves:
            return earned + rules.rewards(following)[player]
        values = [after(following, move) for move in moves]
        if rules.player(following) == CHANCE:
            return earned + np.dot(values, rules.chances(following))
        return earned + rules.discount * max(values)

    return {str(move): after(rules.initial_state(), move) for move in range(3)}


@BOTH
@pytest.mark.parametrize("parallel", ["tree", "leaf", "root"])
def test_values_are_the_discounted_returns(form, parallel):
    player = searcher(plyout.make(form(Market)(turns=2)))
    player.configure("parallel", parallel, threads=2)
    analysis, exact = player.search(sims=20_000), expectimax(Market(turns=2))
    assert analysis.move == max(exact, key=exact.get)
    assert analysis.values[0] == pytest.approx(exact[analysis.move], rel=0.04)


@pytest.mark.parametrize("unit", [2**-20, 2**30])
@pytest.mark.parametrize(
    "setting",
    [
        ("selection", "uct"),
        ("selection", "ucb1tuned"),
        ("selection", "rave"),
        ("selection", "puct"),
        ("selection", "gumbel"),
        ("playout", "mast+lgr"),
        ("reward", "qb+rb"),
        ("prune", "immediate"),
    ],
)
def test_the_search_does_not_depend_on_the_units(unit, setting):
    def searched(unit):
        player = searcher(plyout.make(Market(2, unit=unit)), final="lcb")
        player.configure(*setting)
        return player.search(sims=400)

    plain, scaled = searched(1), searched(unit)
    assert (plain.moves.tolist(), plain.win_rate) == (scaled.moves.tolist(), scaled.win_rate)
    assert plain.visits.tolist() == scaled.visits.tolist()
    assert scaled.values == pytest.approx(plain.values * unit)


def test_a_games_rewards_are_all_that_was_earned_with_no_discount():
    game = plyout.make(Market(2, turns=2))
    game.set_position("start 2 2")
    assert (game.scores, game.rewards) == ((2, -0.5), None)
    game.play("1")
    game.play("0")
    assert game.scores == game.rewards == (2 - 0.25 + 2, -0.5 + 1 + 3) and game.winners == (0,)
    assert plyout.make("hex").scores is None
    alone = plyout.make(Prizes((-5,)))
    alone.play("0")
    assert (alone.rewards, alone.winner, alone.winners) == ((-5,), None, ())


class Prizes:
    """The first player takes a prize from the others, if there are any."""

    def __init__(self, prizes, players=1):
        self.prizes, self.players = prizes, players

    def initial_state(self):
        return -1

    def player(self, state):
        return 0

    def legal_moves(self, state):
        return list(range(len(self.prizes) * (state < 0)))

    def next_state(self, state, move):
        return move

    def rewards(self, state):
        return [self.prizes[state] * (-1 if player else 1) for player in range(self.players)]


@BOTH
@pytest.mark.parametrize("players", [1, 2])
@pytest.mark.parametrize("prizes", [(1, 5, -1), (-900, -7, -8)])
def test_a_raw_score_needs_no_declaring(form, players, prizes):
    game = plyout.make(form(Prizes)(prizes, players))
    analysis = searcher(game).search(sims=100)
    assert analysis.move == "1" and sorted(analysis.values) == sorted(prizes)


@BOTH
def test_a_score_that_random_games_miss_is_found_by_the_search(form):
    game = plyout.make(form(Prizes)((0,) * 2000 + (70,)))
    assert game.scores is None
    player = searcher(game)
    for _ in range(2):
        analysis = player.search(sims=5000)
        assert (analysis.move, analysis.values[0]) == ("2000", 70)
    game.play("2000")
    assert game.rewards == game.scores == (70,)


def test_a_gamble_that_loses_at_first_is_not_given_up():
    def chosen(seed):
        player = plyout.Engine(plyout.make(changed(Bet, rewards=prize)((0, 20))))
        player.configure("search", seed=seed)
        return player.search(sims=200).move

    def prize(self, state):
        return [3 if state == 99 else self.outcomes[state]]

    assert [chosen(seed) for seed in range(100)].count("-1") >= 98


def test_a_declared_range_sets_the_scale_of_exploration():
    learned, declared = (
        searcher(plyout.make(changed(Prizes, reward_range=bounds)((10, 20)))).search(sims=200)
        for bounds in (None, (0, 1000))
    )
    assert learned.visits[1] == 10 and declared.visits[1] > 80
    assert (learned.win_rate, declared.win_rate) == pytest.approx((1, 0.02))


@BOTH
@pytest.mark.parametrize(("horizon", "value"), [(0, 10), (1, 2), (3, 2 + 1.6 + 1.28)])
def test_an_endless_task_ends_at_the_horizon_or_by_its_discount(form, horizon, value):
    game = plyout.make(form(changed(Walk, step_rewards=two))())
    assert searcher(game, horizon=horizon).search(sims=300).values == pytest.approx(value, 1e-5)
    for _ in range(100):
        game.play("0")
    assert not game.over and game.scores == (200,)


def two(self, state, move):
    return [2]


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"discount": 1.5}, "discount"),
        ({"reward_range": (3, 1)}, "reward_range"),
        ({"reward_range": 5}, "reward_range"),
        ({"stochastic": "yes"}, "True or False"),
        ({"step_rewards": lambda self, state, move: 1.0}, "step_rewards returned a float"),
        ({"step_rewards": lambda self, state, move: [1, 2]}, "must be 1, one for each"),
        ({"step_rewards": lambda self, state, move: [np.inf if state[1] > 3 else 0]}, "inf"),
    ],
)
def test_faulty_scores_are_refused(members, cause):
    with pytest.raises(InputError, match=cause):
        searcher(plyout.make(changed(Walk, **members)(9))).search(sims=5)


class Grab:
    """Taking 0, 1 or 2 earns that at once; but in the end, whoever took more pays dearly."""

    players = 2

    def initial_state(self):
        return 0, 0

    def player(self, state):
        return state[0] % 2

    def legal_moves(self, state):
        return [0, 1, 2] if state[0] < 4 else []

    def next_state(self, state, move):
        return state[0] + 1, state[1] + (-move if state[0] % 2 else move)

    def step_rewards(self, state, move):
        return [0, move] if state[0] % 2 else [move, 0]

    def rewards(self, state):
        return [-10 * state[1], 10 * state[1]]


@BOTH
def test_step_rewards_are_the_immediate_reward(form):
    def searched(*setting, **keys):
        player = searcher(plyout.make(form(Grab)()))
        player.configure(*setting, **keys)
        return player.search(sims=2000)

    assert searched("reward", "winloss").move == "0"
    assert searched("reward", "immediate").move == "2"
    assert searched("prune", "immediate").moves.tolist() == ["2"]
    assert searched("prune", "immediate", eps=0.5, depth=3).moves.tolist() == ["1", "2"]


def test_the_return_is_the_quality():
    seen = []
    player = searcher(plyout.make(Prizes((10, 20, 50))))
    player.configure("reward", lambda r, q: seen.append((r, q)) or r)
    player.configure("selection", c=100)
    player.search(sims=30)
    assert sorted(set(seen[3:])) == [(-1, 0), (-0.5, 0.25), (1, 1)]


def test_an_evaluator_gives_each_players_return_from_the_leaf_on():
    def evaluate(batch):
        assert batch.players == [state[0] for state in batch.states]
        return None, [[100 * state[2], 7, -3] for state in batch.states]

    rules = changed(Market, step_rewards=lambda self, state, move: [1, 0, 0])(3, sides=1)
    rules.next_state = lambda state, move: (1, -1, move)
    player = plyout.Engine(plyout.make(rules), "plain", evaluate)
    assert sorted(player.search(sims=3).values) == pytest.approx([1, 1 + 90, 1 + 180])


def test_a_lone_player_ends_no_worse_than_the_best_simulation():
    def shortfall(salt, preset, reward="winloss", **search):
        seen = []
        noting = changed(Maze, rewards=lambda *them: seen.extend(Maze.rewards(*them)) or seen[-1:])
        game = plyout.make(noting(salt))
        seen.clear()
        player = searcher(game, preset, **search)
        player.configure("reward", reward)
        while not game.over:
            analysis = player.search(sims=2 if len(seen) > 99 else 30)
            assert analysis.move == analysis.moves[0]
            game.play(analysis.move)
        return max(seen) - game.rewards[0]

    assert not any(shortfall(salt, preset) for salt in range(20) for preset in ("best", "plain"))
    assert not any(shortfall(salt, "best", "qb") for salt in range(20))
    assert sum(shortfall(salt, "best", memorize=False) > 0 for salt in range(20)) > 10
