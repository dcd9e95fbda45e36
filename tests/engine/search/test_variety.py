"""`set_search variety`."""

from collections import Counter
from random import Random

import pytest

import plyout
from engine.methods.final import varied
from engine.search.run import Focus
from engine.simulation import Budget
from engine.tree.view import Branch
from tests.boards import engine, new_game


def branch(step, visits, mean, verdict=None):
    blank = Branch(*[0] * len(Branch._fields))
    return blank._replace(step=step, visits=visits, total=visits * mean, verdict=verdict)


def test_only_moves_of_no_lower_mean_are_drawn_by_the_square_of_their_visits():
    branches = [
        branch(0, 100, 0.3),
        branch(1, 99, 0.299),
        branch(2, 50, 0.31),
        branch(3, 99, 1, -1),
    ]
    rng = Random(1)
    counts = Counter(varied(branches, 0.1, rng).step for _ in range(9000))
    assert counts.keys() == {0, 2} and counts[2] == pytest.approx(1800, rel=0.1)


def test_a_proof_leaves_no_choice():
    branches = [branch(0, 9, 1, 1), branch(1, 9, 1)]
    assert {varied(branches, 1, Random(seed)).step for seed in range(20)} == {0}


def moves_of(name, seed, **keys):
    game = plyout.make(name, **{"size": 9} if name == "go" else {})
    (player := plyout.Engine(game)).configure("search", seed=seed, **keys)
    moves = []
    for _ in range(24):
        analysis = player.search(sims=30)
        assert analysis.move == analysis.moves[0] == analysis.pv[0]
        game.play(analysis.move)
        moves.append(analysis.move)
    return tuple(moves)


@pytest.mark.parametrize("name", ["go", "breakthrough", "amazons"])
def test_best_plays_another_game_for_another_seed_and_the_same_for_the_same(name):
    games = [moves_of(name, seed) for seed in range(5)]
    assert len(set(games)) >= 4 and moves_of(name, 0) == games[0]


def test_with_no_variety_the_seed_changes_nothing():
    assert moves_of("go", 1, variety=0) == moves_of("go", 2, variety=0)


@pytest.mark.parametrize(("thorough", "steady"), [(True, True), (False, False)])
def test_analysis_is_steady(thorough, steady):
    def first_choices(seed):
        core = engine(new_game("breakthrough"), f"set_search seed={seed} variety=1")
        focus = Focus(thorough=thorough)
        return tuple(core.think(core.record.state, Budget(9), focus=focus).move for _ in range(20))

    assert (len(set(map(first_choices, range(4)))) == 1) == steady
