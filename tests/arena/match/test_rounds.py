"""The figures of one player and of many, from games that are made up."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm, ttest_rel

from arena.match import stats
from arena.match.summary import summary_of, verdict
from arena.match.tally import Tally
from tests.arena.reports.records import LONE, PAIRING, lone_games, rotations


def tally_of(pairing, games, sprt=None):
    tally = Tally(pairing, sprt)
    for game in games:
        if not tally.decided:
            tally.add(game)
    return tally


def test_the_difference_has_the_paired_t_interval():
    rng = np.random.default_rng(1)
    luck = rng.normal(1e6, 1000, 40)
    own, other = luck + rng.normal(5, 10, 40), luck
    s = summary_of(tally_of(LONE, lone_games(own, other)))
    low, high = ttest_rel(own, other).confidence_interval()
    assert (s.difference_low, s.difference_high) == pytest.approx((low, high), abs=1e-3)
    assert (s.mean, s.opponent_mean) == pytest.approx((own.mean(), other.mean()))
    assert (s.wins, s.losses) == ((own > other).sum(), (own < other).sum())
    assert verdict(replace(LONE, claim="above"), s) == "confirmed"


def test_a_forfeit_is_a_loss_and_in_no_mean():
    games = lone_games([-1, -50, -70], [-60, -60, -60])
    games[0] = replace(games[0], reason="forfeit: crashed", score=0)
    s = summary_of(tally_of(LONE, games))
    assert (s.wins, s.losses, s.mean, s.difference, s.difference_low) == (1, 2, -60, 0, None)
    assert s.forfeit_causes[0].player == LONE.players[0]


def test_a_puzzle_with_no_dice_that_is_replayed_is_no_surer():
    games = [replace(game, rolls=0) for game in lone_games([3, 4] * 50, [1] * 100)]
    assert summary_of(tally_of(LONE, games)).difference_low is None


@pytest.mark.parametrize(("gain", "wrong"), [(0, "H1"), (300, "H0")])
def test_the_sprt_of_returns_keeps_its_error_rates(gain, wrong):
    rng, ends = np.random.default_rng(gain), []
    for _ in range(200):
        own, other = rng.gamma(4, 400, (2, 500))
        ends.append(tally_of(LONE, lone_games(own + gain, other), [0, 300]).sprt_result())
    assert ends.count(wrong) <= 18 and "undecided" not in ends


@pytest.mark.parametrize("seats", [3, 6])
def test_equals_among_many_are_even_whichever_seat_is_favoured(seats):
    rng, pairing = np.random.default_rng(seats), replace(PAIRING, seats=seats, games=6000)
    chances, found = np.arange(1, seats + 1) / sum(range(seats + 1)), []
    for _ in range(200):
        games = rotations(pairing, rng.choice(seats, 40 * seats, p=chances))
        found.append(summary_of(tally_of(pairing, games)))
    assert 0.92 < np.mean([s.score_low < 1 / seats < s.score_high for s in found]) < 0.995
    assert abs(np.mean([s.elo for s in found])) < 10
    assert np.mean([s.los for s in found]) == pytest.approx(0.5, abs=0.06)
    assert np.mean([s.seat_scores for s in found], 0) == pytest.approx(chances, abs=0.02)
    claims = [verdict(replace(pairing, claim="below"), s) for s in found]
    assert claims.count("confirmed") < 15


def test_elo_among_many_is_that_of_the_players_strength_over_one_opponents():
    assert stats.elo(10 / (10 + 3), 1000, 4) == pytest.approx(400)
    assert stats.superiority(0.3, 400, 4) == pytest.approx(
        norm.cdf(0.3, 0.25, (3 / 16 / 400) ** 0.5)
    )


@pytest.mark.parametrize(("share", "expected"), [(1 / 3, "H0"), (0.45, "H1")])
def test_the_sprt_among_many_starts_from_the_even_score(share, expected):
    rng, pairing = np.random.default_rng(1), replace(PAIRING, seats=3, games=6000)
    winners = (np.arange(6000) + (rng.random(6000) > share)) % 3
    tally = tally_of(pairing, rotations(pairing, winners), [0, 60])
    assert tally.sprt_result() == expected and len(tally.counted()) % 3 == 0
