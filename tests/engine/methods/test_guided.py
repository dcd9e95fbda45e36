"""`puct` and `gumbel`, against whole searches in plain Python."""

import math
from collections import Counter

import numpy as np
import pytest

from engine.methods.selection import dirichlet
from engine.simulation import Budget
from games.hex.knowledge import HexPrior
from tests.boards import chosen, engine, new_game, position, think, with_weights
from tests.engine import guided_reference as plain
from tests.engine.reference import audit

GAMES = [("hex", {"size": 3}), ("go", {"size": 4, "komi": 0.5}), ("amazons", {})]


def with_scrambled(game, options, selection, batch=1, temperature=1):
    core = engine(new_game(game, **options), f"set_preset plain; set_selection {selection}")
    core.change("evaluator", "python", {"name": plain.scrambled(core.rules), "batch": batch})
    return core, plain.Node(core.rules, core.record.state.copy(), temperature)


def assert_same(report, root):
    assert {each.step: each.visits for each in report.branches} == +Counter(root.visits)
    for branch in report.branches:
        assert branch.total == pytest.approx(root.totals[branch.step], abs=1e-3)
    assert report.priors == pytest.approx(root.priors, abs=1e-5)


@pytest.mark.parametrize(("game", "options"), GAMES)
@pytest.mark.parametrize(("c", "fpu", "temperature"), [(1.5, 0.2, 1), (0.5, 0, 1), (1, 0.2, 1.7)])
def test_puct_grows_the_tree_of_the_plain_search(game, options, c, fpu, temperature):
    selection = f"puct c={c} fpu={fpu} temperature={temperature}"
    core, root = with_scrambled(game, options, selection, temperature=temperature)
    for _ in range(200):
        root.simulate(plain.puct(c, fpu))
    assert_same(think(core, 200), root)


@pytest.mark.parametrize(("game", "options"), GAMES)
@pytest.mark.parametrize(("simulations", "moves"), [(8, 8), (11, 8), (32, 8), (33, 8), (150, 7)])
def test_gumbel_grows_the_tree_of_the_plain_search(game, options, simulations, moves):
    core, root = with_scrambled(game, options, f"gumbel moves={moves} scale=0.1")
    step, report = plain.gumbel_search(root, simulations, moves, 0.1), think(core, simulations)
    assert_same(report, root)
    assert report.branches[0].step == step
    policy = plain.softmax(plain.improved_logits(root, 0.1))
    assert report.improved_policy == pytest.approx(policy, abs=1e-4)


@pytest.mark.parametrize("batch", [1, 5])
def test_halving_gives_each_phase_an_equal_share(batch):
    # Three phases of 16: 8 moves twice, 4 moves four times, and 2 moves eight times.
    core, _ = with_scrambled("hex", {"size": 5}, "gumbel moves=8", batch)
    assert [each.visits for each in think(core, 48).branches] == [14, 14, 6, 6, 2, 2, 2, 2]


@pytest.mark.parametrize("batch", [1, 5])
def test_gumbel_plays_one_of_the_most_visited_whatever_the_budget(batch):
    core, _ = with_scrambled("hex", {"size": 5}, "gumbel noise=1", batch)
    for simulations in range(1, 70):
        visits = [each.visits for each in think(core, simulations).branches]
        assert visits[0] == max(visits)


def test_a_timed_gumbel_search_halves_too():
    core = engine(new_game("hex", size=5), "set_preset plain; set_selection gumbel moves=4")
    visits = [each.visits for each in core.think(core.record.state, Budget(seconds=0.2)).branches]
    assert len(visits) == 4 and abs(visits[0] - visits[1]) <= 1 and visits[2] == visits[3]


def test_puct_with_playouts_and_even_priors():
    def score(path, step):
        node = path[-1]
        tried = [child for child in node.children.values() if child.count]
        count, total = 1 + sum(each.count for each in tried), sum(each.total for each in tried)
        first = -node.total - total if len(path) > 1 else 0
        prior, child = 1 / (17 - len(path)), node.children[step]
        mean = (
            child.mean
            if child.count
            else (first + total) / count - 0.2 * (len(tried) * prior) ** 0.5
        )
        return mean + 1.5 * prior * math.sqrt(count) / (1 + child.count)

    audit(engine(new_game("hex", size=4), "set_preset plain; set_selection puct"), 500, score)


@pytest.mark.parametrize("selection", ["puct", "gumbel"])
def test_the_learned_prior_serves_them_too(selection):
    core = engine(new_game("hex", "c3", size=5), f"set_preset classic; set_selection {selection}")
    report, state = think(core, 20), core.record.state
    ratings = with_weights(HexPrior, core.rules).ratings(state, list(report.priors))
    expected = plain.softmax(dict(zip(report.priors, ratings, strict=True)))
    assert report.priors == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("selection", ["puct", "gumbel moves=2"])
def test_with_the_solver_they_find_the_only_move_that_does_not_lose(selection):
    record = position("tictactoe", "x x . \n . o . \n . . .", "o")
    core = engine(record, f"set_preset plain; set_selection {selection}; set_search solver=on")
    assert chosen(core, 2000) == "c3"


def test_gumbel_noise_samples_the_prior():
    core, root = with_scrambled("hex", {"size": 2}, "gumbel moves=1 noise=1")
    counts = Counter(think(core, 1).move[0] for _ in range(1000))
    chi_squared = sum((counts[s] - 1000 * p) ** 2 / (1000 * p) for s, p in root.priors.items())
    assert chi_squared < 16.3


def test_dirichlet_noise_has_its_variance():
    # Each of k shares has the variance (1/k)(1 - 1/k) / (concentration + 1).
    shares = [dirichlet(range(5), 3, seed)[0] for seed in range(3000)]
    assert (np.mean(shares), np.var(shares)) == pytest.approx((0.2, 0.04), rel=0.1)


def test_root_noise_varies_the_search_and_stays_out_of_the_tree():
    for noise, varies in ((0, False), (0.5, True)):
        core, root = with_scrambled("hex", {"size": 4}, f"puct noise={noise}")
        reports = [think(core, 30) for _ in range(5)]
        trees = {frozenset((b.step, b.visits) for b in each.branches) for each in reports}
        assert (len(trees) > 1) == varies
        assert reports[0].priors == pytest.approx(root.priors, abs=1e-5)
