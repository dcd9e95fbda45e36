"""What a survey's games say of the game itself.

Each variant is a group of pairings: first a player against itself, with fixed colours, and then
the rungs of a ladder, on each of which it meets itself at half the simulations. A lone player
plays the first by itself, and is measured by its return.
"""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import zip_longest
from statistics import fmean

from arena.match import stats
from arena.match.played import MOVE_LIMIT, Played
from arena.match.results import Results
from arena.match.stats import Estimate
from arena.match.summary import record_of, summary_of
from arena.match.tally import Tally


@dataclass(frozen=True)
class Rung:
    """For the side with more simulations."""

    sims: int
    against: int
    record: list[int]  # wins, losses and draws
    cut: int
    score: Estimate
    elo: Estimate
    mean: Estimate  # its return, in a game with scores or for one player
    gain: Estimate  # over the other side's


@dataclass(frozen=True)
class Variant:
    """All but the ladder is of the games between equals. A game that was cut is in no figure,
    unless what it had earned is known."""

    name: str
    game: str
    options: dict[str, str]
    record: list[int]  # the first player's wins, losses and draws
    cut: int
    first_player: Estimate
    draws: Estimate
    length: Estimate
    branching: Estimate
    ladder: list[Rung]
    doubling: Estimate  # the Elo of the score over all rungs
    lengths: dict[int, int]  # how many games had each
    branching_by_move: list[float]
    seats: int
    seat_scores: list[Estimate]  # among more than two
    mean: Estimate  # the return in the first seat
    gain: Estimate  # in return, for a doubling, over all rungs


def ended(tally: Tally) -> Tally:
    """Without the games that have no result. A user's rules may let any player begin."""
    kept = Tally(tally.pairing, None)
    for game in tally.counted():
        if (game.reason != MOVE_LIMIT or game.returns) and not game.forfeited:
            shares = game.shares or [game.score, 1 - game.score]
            kept.add(replace(game, score=shares[game.first_mover]) if game.first_mover else game)
    return kept


def cut_in(tally: Tally) -> int:
    return sum(game.reason == MOVE_LIMIT for game in tally.counted())


def share(count: float, games: int, trials: float) -> Estimate:
    return Estimate(count / games, *stats.wilson(count / games, trials)) if games else Estimate()


def score_of(tallies: list[Tally]) -> Estimate:
    weighted = (tally.sample().evidence for tally in tallies)
    trials = stats.effective_games(list(map(sum, zip(*weighted, strict=True))))
    scores = [score for tally in tallies for score in tally.scores()]
    return share(sum(scores), len(scores), trials)


def elo_of(score: Estimate, seats: int) -> Estimate:
    ends = vars(score).values() if seats > 1 else ()
    return Estimate(*(None if e in (None, 0, 1) else stats.difference(e, seats) for e in ends))


def gain_of(rungs: list[Tally]) -> Estimate:
    """The rungs meet the same dice, so the rounds of one number are taken together."""
    by_number: dict[int, list[float]] = {}
    for rung in rungs:
        for number, games in rung.rounds().items():
            returns = len(games) == rung.pairing.round_size and rung.returns_in(games)
            if returns and returns[1] is not None:
                by_number.setdefault(number, []).append(returns[0] - returns[1])
    mean = stats.Mean()
    for gains in by_number.values():
        mean.add(fmean(gains))
    return mean.estimate(fmean(rung.sample().independence for rung in rungs))


def mean_of(games: list[list[int]], independence: float) -> Estimate:
    """Of all the games' values together."""
    if not any(games):
        return Estimate()
    mean, margin = stats.clustered_mean(games, independence)
    if margin is None:
        return Estimate(mean)
    return Estimate(mean, max(mean - margin, 0), mean + margin)


def branching_by_move(games: list[Played]) -> list[float]:
    columns = zip_longest(*(game.branching or [] for game in games))
    return [fmean(filter(None, column)) for column in columns]


def rung_of(tally: Tally) -> Rung:
    pairing, kept = tally.pairing, ended(tally)
    score, s = score_of([kept]), summary_of(kept)
    return Rung(
        pairing.sims, pairing.sims // 2, record_of(kept.scores()), cut_in(tally),
        score, elo_of(score, pairing.seats), s.estimate("mean"), s.estimate("difference"),
    )  # fmt: skip


def variant_of(equals: Tally, *rungs: Tally) -> Variant:
    pairing, kept, ladder = equals.pairing, ended(equals), list(map(ended, rungs))
    games, s = kept.counted(), summary_of(kept)
    trials, draws = s.games * s.independence, sum(game.winner is None for game in games)
    by_seat = zip(*(game.shares for game in games if game.shares), strict=True)
    return Variant(
        pairing.group, pairing.game, pairing.game_options,
        [s.wins, s.losses, s.draws], cut_in(equals),
        first_player=score_of([kept]),
        draws=share(draws, s.games, trials),
        length=mean_of([[game.length] for game in games], s.independence),
        branching=mean_of([game.branching or [] for game in games], s.independence),
        ladder=list(map(rung_of, rungs)),
        doubling=elo_of(score_of(ladder), pairing.seats),
        lengths=dict(sorted(Counter(game.length for game in games).items())),
        branching_by_move=branching_by_move(games),
        seats=pairing.seats,
        seat_scores=[share(sum(shares), s.games, trials) for shares in by_seat],
        mean=s.estimate("mean"),
        gain=gain_of(ladder),
    )  # fmt: skip


def variants(results: Results) -> list[Variant]:
    groups: dict[str, list[Tally]] = {}
    for tally in results.tallies:
        groups.setdefault(tally.pairing.group, []).append(tally)
    return [variant_of(*tallies) for tallies in groups.values()]
