"""What a survey's games say of the game itself.

Each variant is a group of pairings: first a player against itself, with fixed colours, and then
the rungs of a ladder, on each of which it meets itself at half the simulations.
"""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import zip_longest
from statistics import fmean

from arena.match import stats
from arena.match.played import MOVE_LIMIT, Played
from arena.match.results import Results, Summary, Tally


@dataclass(frozen=True)
class Estimate:
    """With its 95% interval. None stands for what is infinite, or not known."""

    value: float | None = None
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Rung:
    """For the side with more simulations."""

    sims: int
    against: int
    record: list[int]  # wins, losses and draws
    cut: int
    score: Estimate
    elo: Estimate


@dataclass(frozen=True)
class Variant:
    """All but the ladder is of the games between equals. A game that was cut is in no figure."""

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


def ended(tally: Tally) -> Tally:
    """Without the games that the rules did not end. A user's rules may let player 1 begin."""
    kept = Tally(tally.pairing, None)
    for game in tally.counted():
        if game.reason != MOVE_LIMIT and not game.forfeited:
            kept.add(replace(game, score=1 - game.score) if game.first_mover else game)
    return kept


def cut_in(tally: Tally) -> int:
    return sum(game.reason == MOVE_LIMIT for game in tally.counted())


def share(count: float, games: int, trials: float) -> Estimate:
    return Estimate(count / games, *stats.wilson(count / games, trials)) if games else Estimate()


def score_of(summaries: list[Summary]) -> Estimate:
    weighted = ([count * s.independence for count in s.pentanomial] for s in summaries)
    trials = stats.effective_games(list(map(sum, zip(*weighted, strict=True))))
    points = sum(s.wins + s.draws / 2 for s in summaries)
    return share(points, sum(s.games for s in summaries), trials)


def elo_of(score: Estimate) -> Estimate:
    ends = vars(score).values()
    return Estimate(*(None if end in (None, 0, 1) else stats.difference(end) for end in ends))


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


def variant_of(equals: Tally, *rungs: Tally) -> Variant:
    pairing, kept = equals.pairing, ended(equals)
    games, s = kept.counted(), kept.summary()
    summaries = [ended(rung).summary() for rung in rungs]
    ladder = [
        Rung(
            rung.pairing.sims, rung.pairing.sims // 2, [each.wins, each.losses, each.draws],
            cut_in(rung), score := score_of([each]), elo_of(score),
        )
        for rung, each in zip(rungs, summaries, strict=True)
    ]  # fmt: skip
    return Variant(
        pairing.group, pairing.game, pairing.game_options,
        [s.wins, s.losses, s.draws], cut_in(equals),
        first_player=score_of([s]),
        draws=share(s.draws, s.games, s.games * s.independence),
        length=mean_of([[len(game.moves)] for game in games], s.independence),
        branching=mean_of([game.branching or [] for game in games], s.independence),
        ladder=ladder,
        doubling=elo_of(score_of(summaries)),
        lengths=dict(sorted(Counter(len(game.moves) for game in games).items())),
        branching_by_move=branching_by_move(games),
    )  # fmt: skip


def variants(results: Results) -> list[Variant]:
    groups: dict[str, list[Tally]] = {}
    for tally in results.tallies:
        groups.setdefault(tally.pairing.group, []).append(tally)
    return [variant_of(*tallies) for tallies in groups.values()]
