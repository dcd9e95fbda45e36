import math

import numpy as np
import pytest
from scipy import optimize
from scipy.stats import binomtest, norm, sem

from arena.match import stats

PAIR_SCORES = 0, 0.25, 0.5, 0.75, 1


def test_elo_has_its_textbook_values():
    assert [stats.elo(s, 100) for s in (0.5, 0.75, 10 / 11)] == pytest.approx(
        [0, 190.849, 400], 1e-5
    )
    assert [stats.elo(1, 100), -stats.elo(0, 100)] == pytest.approx([400 * math.log10(399)] * 2)


@pytest.mark.parametrize(("wins", "games"), [(0, 10), (7, 10), (230, 400), (400, 400)])
def test_the_wilson_interval_is_scipys(wins, games):
    expected = binomtest(wins, games).proportion_ci(method="wilson")
    assert stats.wilson(wins / games, games) == pytest.approx(expected, abs=1e-12)


def test_the_margin_of_a_mean_is_scipys():
    lengths = [2, 3, 3, 7, 11, 4]
    assert stats.margin_of_mean(lengths) == pytest.approx(norm.interval(0.95, 0, sem(lengths))[1])


def test_a_long_matchs_interval_is_the_normal_one_over_pairs():
    counts = [300, 900, 2000, 1200, 600]
    pairs = np.repeat(PAIR_SCORES, counts)
    error = pairs.std() / len(pairs) ** 0.5
    low, high = stats.wilson(pairs.mean(), stats.effective_games(counts))
    assert (low, high) == pytest.approx(pairs.mean() + 1.96 * error * np.array([-1, 1]), abs=3e-5)


def test_los_of_independent_games_is_the_sign_tests():
    # 540 wins and 460 losses: (1 + erf(80 / sqrt(2000))) / 2.
    assert stats.superiority(0.54, 1000) == pytest.approx(0.994294, abs=1e-6)


@pytest.mark.parametrize(
    "shares",
    [
        [0.25, 0, 0.5, 0, 0.25],
        [0.02, 0, 0.9, 0, 0.08],
        [0.05, 0.2, 0.4, 0.25, 0.1],
        [0.01, 0, 0.18, 0, 0.81],
    ],
)
@pytest.mark.parametrize("pairs", [10, 200])
def test_the_interval_covers_the_true_score(shares, pairs):
    truth, covered = np.dot(shares, PAIR_SCORES), 0
    for counts in np.random.default_rng(1).multinomial(pairs, shares, 2000):
        score = np.dot(counts, PAIR_SCORES) / pairs
        low, high = stats.wilson(score, stats.effective_games(counts))
        covered += low <= truth <= high
    assert 0.94 <= covered / 2000 <= (0.975 if pairs == 200 else 1)


def test_the_llr_is_the_ratio_of_constrained_maxima():
    counts = np.array([30, 90, 200, 120, 60])

    def best(elo):
        score = 1 / (1 + 10 ** (-elo / 400))
        rules = optimize.LinearConstraint([[1] * 5, PAIR_SCORES], [1, score], [1, score])
        return -500 * optimize.minimize(
            lambda p: -counts @ np.log(p) / 500, counts / 500, method="SLSQP",
            bounds=[(1e-6, 1)] * 5, constraints=rules, tol=1e-14,
        ).fun  # fmt: skip

    assert stats.log_likelihood_ratio(counts, 0, 10) == pytest.approx(best(10) - best(0), abs=1e-3)


@pytest.mark.parametrize(
    "counts", [[144, 3, 1, 0, 0], [0, 0, 0, 0, 500], [0, 0, 50, 0, 0], [0] * 5]
)
def test_a_lopsided_llr_is_finite(counts):
    assert math.isfinite(stats.log_likelihood_ratio(counts, 0, 5))


@pytest.mark.parametrize("elo", [0, 80])
def test_the_sprt_keeps_its_error_rates(elo):
    rng, score, errors = np.random.default_rng(elo), stats.expected_score(elo), 0
    for _ in range(400):
        counts, llr = [0] * 5, 0
        while abs(llr) < stats.SPRT_BOUND:
            counts[2 * rng.binomial(2, score)] += 1
            llr = stats.log_likelihood_ratio(counts, 0, 80)
        errors += (llr > 0) != (elo > 0)
    # 5% of 400 is 20, with a deviation of 4.4.
    assert 5 <= errors <= 29


def test_ratings_recover_the_strengths_behind_the_scores():
    true = [150, 0, -50, -100]
    pairs = [(0, 1), (0, 2), (1, 2), (3, 2)]
    results = {(a, b): (1e6 * stats.expected_score(true[a] - true[b]), 10**6) for a, b in pairs}
    assert [elo for elo, _ in stats.ratings(4, results)] == pytest.approx(true, abs=0.01)
    # Two equals: the gap's deviation is 2 / sqrt(n) in log odds, and each rating is half the gap.
    margin = stats.ratings(2, {(0, 1): (49.5, 99)})[0][1]
    assert margin == pytest.approx(1.96 * 0.1 * 400 / math.log(10), rel=1e-4)
