"""How strong, and how sure: intervals, Elo, LOS, the SPRT and ratings.

The two games of a pair share an opening, so the pair is the unit of chance. Its mean score is one
of PAIR_SCORES, and the five counts of those are a match's *pentanomial*. A game that is played
again move for move is no new evidence, so the counts are scaled down by the *independence*.
"""

import math
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from statistics import NormalDist, fmean, stdev

PAIR_SCORES = (0, 0.25, 0.5, 0.75, 1)
Z = NormalDist().inv_cdf(0.975)
ERROR_RATE = 0.05
SPRT_BOUND = math.log((1 - ERROR_RATE) / ERROR_RATE)
# Added to each pentanomial count, so that any mean score has a likelihood.
SPRT_PRIOR = 1e-3
ELO_SCALE = 400 / math.log(10)
# Fewer different games than this say too little of their scatter.
FEWEST_GAMES = 5


def difference(score: float) -> float:
    return ELO_SCALE * math.log(score / (1 - score))


def elo(score: float, games: int) -> float:
    """Logistic Elo. A clean sweep counts as missing by a quarter of a game, to stay finite."""
    edge = 0.25 / max(games, 1)
    return difference(min(max(score, edge), 1 - edge))


def expected_score(difference: float) -> float:
    return 1 / (1 + math.exp(-difference / ELO_SCALE))


class Sample:
    """Pairs of games, as far as they have been added."""

    def __init__(self) -> None:
        self.pentanomial, self.repeats = [0] * 5, Counter[Hashable]()
        self.games = self.squares = 0

    def add_game(self, game: Hashable) -> None:
        self.games, self.squares = self.games + 1, self.squares + 2 * self.repeats[game] + 1
        self.repeats[game] += 1

    @property
    def independence(self) -> float:
        """Kish's effective sample size over the games: 1 / m if each was played m times."""
        return self.games / self.squares if self.games else 1

    @property
    def evidence(self) -> list[float]:
        return [count * self.independence for count in self.pentanomial]


def margin_of_mean(values: Sequence[float], independence: float = 1) -> float:
    """Half the width of the normal 95% interval."""
    return Z * stdev(values) / math.sqrt(len(values) * independence) if len(values) > 1 else 0


def clustered_mean(
    games: Sequence[Sequence[int]], independence: float
) -> tuple[float, float | None]:
    """The mean of all the games' values, and half the width of its 95% interval.

    The values of one game are alike, so the scatter is that of whole games about the mean.
    """
    size = fmean(map(len, games))
    mean, freedom = fmean(map(sum, games)) / size, len(games) * independence - 1
    if freedom + 1 < FEWEST_GAMES:
        return mean, None
    residuals = [(sum(values) - mean * len(values)) / size for values in games]
    # Student's t over Z, by the first terms of its series.
    widening = 1 + (Z**2 + 1) / (4 * freedom) + (5 * Z**4 + 16 * Z**2 + 3) / (96 * freedom**2)
    return mean, widening * margin_of_mean(residuals, independence)


def effective_games(pentanomial: Sequence[float]) -> float:
    """How many independent coin tosses would pin the score down as well as these pairs do.

    That is pairs · p(1 - p) / variance. One is added to both sums of squares, which keeps a match
    whose pairs all ended alike from looking certain.
    """
    pairs = sum(pentanomial)
    if not pairs:
        return 1
    mean = sum(n * x for n, x in zip(pentanomial, PAIR_SCORES, strict=True)) / pairs
    scatter = sum(n * (x - mean) ** 2 for n, x in zip(pentanomial, PAIR_SCORES, strict=True))
    return pairs * (pairs * mean * (1 - mean) + 1) / (scatter + 1)


def wilson(share: float, trials: float) -> tuple[float, float]:
    """Wilson's 95% interval."""
    centre = (share + Z**2 / (2 * trials)) / (1 + Z**2 / trials)
    half = (
        Z * math.sqrt(share * (1 - share) / trials + Z**2 / (4 * trials**2)) / (1 + Z**2 / trials)
    )
    return max(min(centre - half, share), 0), min(max(centre + half, share), 1)


def superiority(score: float, trials: float) -> float:
    """LOS: one less the chance that equal players would score this well."""
    return NormalDist().cdf((score - 0.5) * 2 * math.sqrt(trials))


def log_likelihood(counts: Sequence[float], score: float) -> float:
    """Of the likeliest distribution that has this mean, less a constant.

    It weighs each outcome x by count / (1 + λ(x - score)), with λ found by bisection.
    """
    terms = [(count, x - score) for count, x in zip(counts, PAIR_SCORES, strict=True)]
    low, high = -1 / (1 - score), 1 / score
    for _ in range(40):
        middle = (low + high) / 2
        if sum(count * offset / (1 + middle * offset) for count, offset in terms) > 0:
            low = middle
        else:
            high = middle
    return -sum(count * math.log1p(middle * offset) for count, offset in terms)


def log_likelihood_ratio(pentanomial: Sequence[float], elo0: float, elo1: float) -> float:
    """The generalised SPRT's statistic; the test ends when it leaves ±SPRT_BOUND."""
    counts = [count + SPRT_PRIOR for count in pentanomial]
    null, alternative = (log_likelihood(counts, expected_score(gap)) for gap in (elo0, elo1))
    return alternative - null


def ratings(
    players: int, results: Mapping[tuple[int, int], tuple[float, float]]
) -> list[tuple[float, float]]:
    """Bradley-Terry Elo with a mean of 0, and its 95% margin, from each pairing's points and games.

    Every pairing gets one extra draw, so that a player who never scored has a finite rating.
    """
    import numpy as np

    points, games = np.zeros((players, players)), np.zeros((players, players))
    for (first, second), (scored, played) in results.items():
        points[first, second] += scored + 0.5
        points[second, first] += played - scored + 0.5
        games[first, second] = games[second, first] = games[first, second] + played + 1
    strength = np.zeros(players)
    for _ in range(200):
        expected = 1 / (1 + np.exp(strength[None, :] - strength[:, None]))
        weights = games * expected * (1 - expected)
        covariance = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, rcond=1e-10)
        step = covariance @ (points - games * expected).sum(axis=1)
        strength += step / max(1, np.abs(step).max())
    margins = Z * np.sqrt(np.diag(covariance))
    return [(ELO_SCALE * s, ELO_SCALE * m) for s, m in zip(strength, margins, strict=True)]
