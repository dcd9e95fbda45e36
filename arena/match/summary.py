"""A pairing's figures."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean

from arena.match import stats
from arena.match.metrics import METRICS
from arena.match.plan import RETURN, Pairing
from arena.match.played import FORFEIT, Played
from arena.match.stats import Estimate
from arena.match.tally import Tally


@dataclass(frozen=True)
class Forfeits:
    """The games that one player of a pairing lost for one cause."""

    player: str
    name: str
    cause: str
    indices: list[int]


@dataclass(frozen=True)
class Summary:
    """For the first player. `value` is the pairing's metric, which as a rule is the score."""

    label: str
    player: str
    opponent: str
    games: int
    wins: int
    losses: int
    draws: int
    score: float
    score_low: float
    score_high: float
    elo: float | None  # not where returns are compared
    elo_low: float | None
    elo_high: float | None
    los: float | None
    pentanomial: list[int]
    duplicates: int
    forfeits: int
    moves: float  # a game, on average, without the rolls
    moves_margin: float  # of its 95% interval
    seconds: list[float]  # a move, for the player and the opponent
    simulations: list[float]  # likewise; 0 for an outside engine
    llr: float | None
    sprt: str | None  # H0, H1 or undecided
    value: float | None
    value_low: float | None
    value_high: float | None
    player_name: str
    opponent_name: str
    as_black: list[int]  # wins, losses and draws in the first seat
    as_white: list[int]
    endings: dict[str, int]  # games by their reason, with all forfeits as one
    forfeit_causes: list[Forfeits]
    independence: float  # the share of the games that the intervals rest on: 1 with no duplicates
    seats: int
    even: float  # the `value` of equals
    seat_scores: list[float | None]
    # Returns, in a game with scores or for one player.
    mean: float | None
    mean_low: float | None
    mean_high: float | None
    opponent_mean: float | None
    opponent_mean_low: float | None
    opponent_mean_high: float | None
    difference: float | None
    difference_low: float | None
    difference_high: float | None

    def estimate(self, name: str) -> Estimate:
        """A figure that has an interval."""
        return Estimate(*(getattr(self, name + end) for end in ("", "_low", "_high")))


def turns_of(game: Played, alone: bool) -> list[int]:
    """How often each seat was asked for a move. A line that does not say had alternating turns."""
    if game.turns is not None:
        return game.turns
    seats = [0 if alone else ply % 2 for ply in range(game.opening, len(game.moves) + 1)]
    gave_up = (game.forfeited or game.reason == "resignation") and game.winner != seats[-1]
    asked = seats if gave_up else seats[:-1]
    return [asked.count(0), asked.count(1)]


def for_each_move(
    pairing: Pairing, games: list[Played], totals: Callable[[Played], Sequence[float]]
) -> list[float]:
    """For the player and the opponent."""
    spent, turns = [0.0, 0.0], [0, 0]
    for game in games:
        asked = turns_of(game, pairing.seats == 1)
        for seat, side in enumerate(pairing.sides_in(game.index)):
            spent[side] += totals(game)[seat]
            turns[side] += asked[seat]
    return [total / max(count, 1) for total, count in zip(spent, turns, strict=True)]


def record_of(scores: Sequence[float]) -> list[int]:
    """Wins, losses and draws. A win that is shared is a draw."""
    wins, losses = scores.count(1), scores.count(0)
    return [wins, losses, len(scores) - wins - losses]


def forfeits_in(pairing: Pairing, games: list[Played]) -> list[Forfeits]:
    found: dict[tuple[int, str], list[int]] = {}
    for game in games:
        if game.forfeiter is not None:
            cause = game.reason.removeprefix(FORFEIT).partition(": ")[0]
            found.setdefault((game.forfeiter, cause), []).append(game.index)
    return [
        Forfeits(pairing.players[side], pairing.shown_names[side], cause, indices)
        for (side, cause), indices in sorted(found.items())
    ]


def summary_of(tally: Tally) -> Summary:
    games, pairing, sample = tally.counted(), tally.pairing, tally.sample()
    count, size, independence = len(games), pairing.round_size, sample.independence
    score, low, high = tally.score(sample)
    mean, opponent_mean, difference = (
        each.estimate(independence)
        for each in (sample.mean, sample.opponent_mean, sample.difference)
    )
    value = Estimate(score, low, high)
    elo = Estimate(*(stats.elo(each, count, size) for each in (score, low, high)))
    los: float | None = stats.superiority(score, stats.effective_games(sample.evidence), size)
    if pairing.metric == RETURN:
        value = difference if pairing.takes_turns else mean
        elo, los = Estimate(), sample.difference.superiority(independence)
    elif pairing.metric in METRICS and count:
        share = sum(METRICS[pairing.metric](pairing, game) for game in games) / count
        value = Estimate(share, *stats.wilson(share, count * independence))
    by_seat = [list[float]() for _ in range(size)]
    for game in () if pairing.takes_turns else games:
        by_seat[pairing.seat_in(game.index)].append(game.score)
    lengths = [game.length for game in games]
    endings = Counter("forfeit" if game.forfeited else game.reason for game in games)
    wins, losses, draws = record_of(tally.scores())
    return Summary(
        pairing.title, pairing.players[0], pairing.players[1],
        count, wins, losses, draws, score, low, high,
        elo.value, elo.low, elo.high, los, sample.histogram if size == 2 else [],
        duplicates=count - len(sample.repeats),
        forfeits=sum(game.forfeited for game in games),
        moves=sum(lengths) / max(count, 1),
        moves_margin=stats.margin_of_mean(lengths, independence),
        seconds=for_each_move(pairing, games, lambda game: game.seconds),
        simulations=for_each_move(pairing, games, lambda game: game.simulations),
        llr=tally.llr if tally.bounds else None,
        sprt=tally.sprt_result(),
        value=value.value, value_low=value.low, value_high=value.high,
        player_name=pairing.shown_names[0], opponent_name=pairing.shown_names[1],
        as_black=record_of(by_seat[0]), as_white=record_of(by_seat[1]),
        endings=dict(endings.most_common()), forfeit_causes=forfeits_in(pairing, games),
        independence=independence, seats=pairing.seats, even=pairing.even,
        seat_scores=[fmean(each) if each else None for each in by_seat[: pairing.seats]],
        mean=mean.value, mean_low=mean.low, mean_high=mean.high,
        opponent_mean=opponent_mean.value, opponent_mean_low=opponent_mean.low,
        opponent_mean_high=opponent_mean.high,
        difference=difference.value, difference_low=difference.low, difference_high=difference.high,
    )  # fmt: skip


def verdict(pairing: Pairing, summary: Summary) -> str:
    """What our interval says of the paper's claim."""
    low, high = summary.value_low, summary.value_high
    if low is None or high is None:
        return "undecided" if pairing.claim else ""
    if pairing.claim == "near" and pairing.paper is not None:
        return "consistent" if low <= pairing.paper <= high else "differs"
    if pairing.claim not in ("above", "below"):
        return ""
    if low <= pairing.even <= high:
        return "undecided"
    return "confirmed" if (low > pairing.even) == (pairing.claim == "above") else "contradicted"
