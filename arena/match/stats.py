"""How strong, and how sure: intervals, Elo, LOS, the SPRT and ratings.

The games of a round share an opening and the dice, so the round is the unit of chance. The
*histogram* counts the rounds by their mean score, in even steps from 0 to 1. For a pair of games
there are five, and it is the *pentanomial*. A game that is played again move for move is no new
evidence, so the counts are scaled down by the *independence*.

Among more players, Elo still compares the first with one opponent: it is 0 at a score of 1 / seats.
"""

import math
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist, fmean, stdev

Z = NormalDist().inv_cdf(0.975)
ERROR_RATE = 0.05
SPRT_BOUND = math.log((1 - ERROR_RATE) / ERROR_RATE)
# Spread over a histogram's counts, so that any mean score has a likelihood.
SPRT_PRIOR = 5e-3
# A test of returns goes by their scatter, so it waits for so many rounds.
SPRT_FEWEST = 20
ELO_SCALE = 400 / math.log(10)
# Fewer different games than this say too little of their scatter.
FEWEST_GAMES = 5


@dataclass(frozen=True)
class Estimate:
    """With its 95% interval. None stands for what is infinite, or not known."""

    value: float | None = None
    low: float | None = None
    high: float | None = None

    def text(self, sign: str = "") -> str:
        """To the second digit of the margin, since the units are the game's own."""
        if self.value is None:
            return "-"
        unit = abs(self.value) / 10 if self.low is None else self.value - self.low
        form = f"{sign}z.{max(1 - math.floor(math.log10(unit or 10)), 0)}f"
        ends = "no interval" if self.low is None else f"{self.low:{form}} to {self.high:{form}}"
        return f"{self.value:{form}} ({ends})"


def difference(score: float, seats: int = 2) -> float:
    return ELO_SCALE * math.log((seats - 1) * score / (1 - score))


def elo(score: float, games: int, seats: int = 2) -> float:
    """Logistic Elo. A clean sweep counts as missing by a quarter of a game, to stay finite."""
    edge = 0.25 / max(games, 1)
    return difference(min(max(score, edge), 1 - edge), seats)


def expected_score(difference: float, seats: int = 2) -> float:
    return 1 / (1 + (seats - 1) * math.exp(-difference / ELO_SCALE))


def student(freedom: float) -> float:
    """Student's t over Z, by the first terms of its series."""
    return 1 + (Z**2 + 1) / (4 * freedom) + (5 * Z**4 + 16 * Z**2 + 3) / (96 * freedom**2)


class Mean:
    """Of returns, as they come in, by Welford's method."""

    def __init__(self) -> None:
        self.count, self.value, self.scatter = 0, 0.0, 0.0

    def add(self, each: float) -> None:
        self.count, offset = self.count + 1, each - self.value
        self.value += offset / self.count
        self.scatter += offset * (each - self.value)

    def margin(self, independence: float) -> float | None:
        """None from too few, or from values that are all alike and so show nothing of the rest."""
        count = self.count * independence
        if count < FEWEST_GAMES or not self.scatter:
            return None
        return Z * student(count - 1) * math.sqrt(self.scatter / (self.count - 1) / count)

    def estimate(self, independence: float) -> Estimate:
        if (margin := self.margin(independence)) is None:
            return Estimate(self.value if self.count else None)
        return Estimate(self.value, self.value - margin, self.value + margin)

    def superiority(self, independence: float) -> float | None:
        """LOS, for a mean of differences."""
        margin = self.margin(independence)
        return None if margin is None else NormalDist().cdf(Z * self.value / margin)

    def log_likelihood_ratio(self, independence: float, low: float, high: float) -> float:
        """Of two normal distributions with these means, each with its likeliest variance."""
        if (count := self.count * independence) < SPRT_FEWEST or not self.scatter:
            return 0
        null, other = (self.scatter / self.count + (self.value - m) ** 2 for m in (low, high))
        return count / 2 * math.log(null / other)


class Sample:
    """Rounds of games, as far as they have been added."""

    def __init__(self, size: int = 2) -> None:
        # Any number of a game's players may share its point.
        self.histogram = [0] * (size * math.lcm(*range(1, size + 1)) + 1)
        self.repeats, self.games, self.squares = Counter[Hashable](), 0, 0
        self.has_dice = False  # once a game has shown it
        self.mean, self.opponent_mean, self.difference = Mean(), Mean(), Mean()

    def add_round(self, score: float) -> None:
        self.histogram[round(score * (len(self.histogram) - 1))] += 1

    def add_returns(self, own: float, opponents: float | None) -> None:
        self.mean.add(own)
        if opponents is not None:
            self.opponent_mean.add(opponents)
            self.difference.add(own - opponents)

    def add_game(self, game: Hashable) -> None:
        self.games, self.squares = self.games + 1, self.squares + 2 * self.repeats[game] + 1
        self.repeats[game] += 1

    @property
    def independence(self) -> float:
        """Kish's effective sample size over the games: 1 / m if each was played m times."""
        return self.games / self.squares if self.games else 1

    @property
    def evidence(self) -> list[float]:
        return [count * self.independence for count in self.histogram]


def with_scores(histogram: Sequence[float]) -> list[tuple[float, float]]:
    """Each count, and the score that it counts."""
    return [(count, step / (len(histogram) - 1)) for step, count in enumerate(histogram)]


def mean_score(histogram: Sequence[float]) -> float:
    return sum(count * score for count, score in with_scores(histogram)) / sum(histogram)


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
    return mean, student(freedom) * margin_of_mean(residuals, independence)


def effective_games(histogram: Sequence[float]) -> float:
    """How many independent coin tosses would pin the score down as well as these rounds do.

    That is rounds · p(1 - p) / variance. One is added to both sums of squares, which keeps a match
    whose rounds all ended alike from looking certain.
    """
    if not (rounds := sum(histogram)):
        return 1
    mean = mean_score(histogram)
    scatter = sum(count * (score - mean) ** 2 for count, score in with_scores(histogram))
    return rounds * (rounds * mean * (1 - mean) + 1) / (scatter + 1)


def wilson(share: float, trials: float) -> tuple[float, float]:
    """Wilson's 95% interval."""
    centre = (share + Z**2 / (2 * trials)) / (1 + Z**2 / trials)
    half = (
        Z * math.sqrt(share * (1 - share) / trials + Z**2 / (4 * trials**2)) / (1 + Z**2 / trials)
    )
    return max(min(centre - half, share), 0), min(max(centre + half, share), 1)


def superiority(score: float, trials: float, seats: int = 2) -> float:
    """LOS: one less the chance that equal players would score this well."""
    return NormalDist().cdf((seats * score - 1) * math.sqrt(trials / (seats - 1)))


def log_likelihood(counts: Sequence[float], score: float) -> float:
    """Of the likeliest distribution that has this mean, less a constant.

    It weighs each outcome x by count / (1 + λ(x - score)), with λ found by bisection.
    """
    terms = [(count, x - score) for count, x in with_scores(counts)]
    low, high = -1 / (1 - score), 1 / score
    for _ in range(40):
        middle = (low + high) / 2
        if sum(count * offset / (1 + middle * offset) for count, offset in terms) > 0:
            low = middle
        else:
            high = middle
    return -sum(count * math.log1p(middle * offset) for count, offset in terms)


def log_likelihood_ratio(
    histogram: Sequence[float], elo0: float, elo1: float, seats: int = 2
) -> float:
    """The generalised SPRT's statistic; the test ends when it leaves ±SPRT_BOUND."""
    counts = [count + SPRT_PRIOR / len(histogram) for count in histogram]
    null, alternative = (log_likelihood(counts, expected_score(gap, seats)) for gap in (elo0, elo1))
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
