"""A run's games, summed up for each pairing."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from arena.match import stats
from arena.match.plan import Pairing, Plan
from arena.match.played import FORFEIT, Played
from games.base.record import Record
from games.knowledge.catalog import knowledge_of
from games.registry import GAMES
from games.support.errors import InputError, quote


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
    elo: float
    elo_low: float
    elo_high: float
    los: float
    pentanomial: list[int]
    duplicates: int
    forfeits: int
    moves: float  # a game, on average
    moves_margin: float  # of its 95% interval
    seconds: list[float]  # a move, for the player and the opponent
    simulations: list[float]  # likewise; 0 for an outside engine
    llr: float | None
    sprt: str | None  # H0, H1 or undecided
    value: float
    value_low: float
    value_high: float
    player_name: str
    opponent_name: str
    as_black: list[int]  # wins, losses and draws in the first seat
    as_white: list[int]
    endings: dict[str, int]  # games by their reason, with all forfeits as one
    forfeit_causes: list[Forfeits]
    independence: float  # the share of the games that the intervals rest on: 1 with no duplicates


def turns_of(game: Played, alone: bool) -> list[int]:
    """How often each seat was asked for a move. A line that does not say had alternating turns."""
    if game.turns is not None:
        return game.turns
    seats = [0 if alone else ply % 2 for ply in range(game.opening, len(game.moves) + 1)]
    gave_up = (game.forfeited or game.reason == "resignation") and game.winner != seats[-1]
    asked = seats if gave_up else seats[:-1]
    return [asked.count(0), asked.count(1)]


def is_solo(pairing: Pairing) -> bool:
    """Without loading a user's rules, which may be gone by the time of a report."""
    return pairing.game in GAMES and pairing.rules().start().players == 1


def disagrees(boundary: str) -> Callable[[Pairing, Played], bool]:
    def metric(pairing: Pairing, game: Played) -> bool:
        """Whether the summed immediate rewards name another winner than the rules do."""
        if pairing.game not in GAMES:
            # Reading a stored run must not run the file that it names.
            raise InputError(f"{quote(pairing.game)} has no immediate reward")
        record, lead = Record(pairing.rules()), 0.0
        immediate_reward = knowledge_of(record.rules).immediate_reward
        assert immediate_reward is not None
        position = immediate_reward(record.state, boundary, "gain")
        for move in game.moves:
            record.play(move)
            player, steps = record.turns[-1]
            lead += (1 - 2 * player) * sum(map(position.advance, steps))
        return game.winner != (None if lead == 0 else int(lead < 0))

    return metric


# What a study may count in place of the score.
METRICS: dict[str, Callable[[Pairing, Played], bool]] = {
    "first-wins": lambda pairing, game: game.winner == 0,
    "draws": lambda pairing, game: game.winner is None,
    "disagreement-empty": disagrees("empty"),
    "disagreement-adversarial": disagrees("adversarial"),
}


class Tally:
    """One pairing's games.

    The SPRT reads pairs in the order of their numbers, and nothing after its stop counts, so the
    result does not depend on which games happened to finish first.
    """

    def __init__(self, pairing: Pairing, sprt: list[float] | None) -> None:
        self.pairing, self.bounds = pairing, sprt
        self.games: dict[int, Played] = {}
        self.tested, self.llr = stats.Sample(), 0.0
        self.forfeited = 0

    @property
    def decided(self) -> bool:
        return abs(self.llr) >= stats.SPRT_BOUND

    def add(self, game: Played) -> None:
        if game.index not in self.games:
            self.games[game.index] = game
            self.forfeited += game.forfeited
        while self.bounds and not self.decided:
            pair = [self.games.get(self.tested.games + index) for index in (0, 1)]
            if pair[0] is None or pair[1] is None:
                break
            self.note(self.tested, pair[0], pair[1])
            self.llr = stats.log_likelihood_ratio(self.tested.evidence, *self.bounds)

    def course_of(self, game: Played) -> Hashable:
        """Equal for two games if one repeats the other. A puzzle's each have their own layout."""
        layout = game.index if self.pairing.is_puzzle else None
        return layout, self.side_at(0, game), " ".join(game.moves)

    def note(self, sample: stats.Sample, *games: Played) -> None:
        """A pair counts once its second game is noted."""
        for game in games:
            sample.add_game(self.course_of(game))
            if game.index % 2 and (first := self.games.get(game.index - 1)):
                sample.pentanomial[round(2 * (first.score + game.score))] += 1

    def sprt_result(self) -> str | None:
        if self.decided:
            return "H1" if self.llr > 0 else "H0"
        return "undecided" if self.bounds else None

    def counted(self) -> list[Played]:
        end = self.tested.games if self.decided else self.pairing.games
        return [self.games[index] for index in sorted(self.games) if index < end]

    @cached_property
    def seats(self) -> list[int]:
        """The first player's, in the two games of any pair."""
        return [self.pairing.seat_in(index) for index in (0, 1)]

    def side_at(self, seat: int, game: Played) -> int:
        """Which of the pairing's players sat there; and likewise, where that player sat."""
        return seat ^ self.seats[game.index % 2]

    def sample(self) -> stats.Sample:
        self.note(sample := stats.Sample(), *self.counted())
        return sample

    def score(self, sample: stats.Sample) -> tuple[float, float, float]:
        """With the ends of its interval."""
        if not (games := self.counted()):
            return 0.5, 0.0, 1.0
        score = sum(game.score for game in games) / len(games)
        return score, *stats.wilson(score, stats.effective_games(sample.evidence))

    def record_at(self, seat: int, games: list[Played]) -> list[int]:
        scores = Counter(game.score for game in games if self.side_at(seat, game) == 0)
        return [scores[1], scores[0], scores[0.5]]

    def forfeits(self, games: list[Played]) -> list[Forfeits]:
        found: dict[tuple[int, str], list[int]] = {}
        for game in games:
            if game.forfeited:
                cause = game.reason.removeprefix(FORFEIT).partition(": ")[0]
                found.setdefault((int(game.score == 1), cause), []).append(game.index)
        return [
            Forfeits(self.pairing.players[side], self.pairing.shown_names[side], cause, indices)
            for (side, cause), indices in sorted(found.items())
        ]

    def summary(self) -> Summary:
        games, pairing = self.counted(), self.pairing
        count, scores = len(games), Counter(game.score for game in games)
        sample = self.sample()
        trials = stats.effective_games(sample.evidence)
        score, low, high = self.score(sample)
        value, interval = score, (low, high)
        if pairing.metric in METRICS and count:
            value = sum(METRICS[pairing.metric](pairing, game) for game in games) / count
            interval = stats.wilson(value, count * sample.independence)
        lengths = [len(game.moves) for game in games]
        alone = is_solo(pairing)

        def by_side(by_seat: Callable[[Played], Sequence[float]]) -> list[float]:
            rows = [(by_seat(game), game) for game in games]
            return [sum(row[self.side_at(side, game)] for row, game in rows) for side in (0, 1)]

        turns = by_side(lambda game: turns_of(game, alone))

        def for_each_move(totals: Callable[[Played], Sequence[float]]) -> list[float]:
            return [total / max(n, 1) for total, n in zip(by_side(totals), turns, strict=True)]

        endings = Counter("forfeit" if game.forfeited else game.reason for game in games)
        return Summary(
            pairing.title, pairing.players[0], pairing.players[1],
            count, scores[1], scores[0], scores[0.5], score, low, high,
            stats.elo(score, count), stats.elo(low, count), stats.elo(high, count),
            stats.superiority(score, trials), sample.pentanomial,
            duplicates=count - len(sample.repeats),
            forfeits=sum(game.forfeited for game in games),
            moves=sum(lengths) / max(count, 1),
            moves_margin=stats.margin_of_mean(lengths, sample.independence),
            seconds=for_each_move(lambda game: game.seconds),
            simulations=for_each_move(lambda game: game.simulations),
            llr=self.llr if self.bounds else None,
            sprt=self.sprt_result(),
            value=value, value_low=interval[0], value_high=interval[1],
            player_name=pairing.shown_names[0], opponent_name=pairing.shown_names[1],
            as_black=self.record_at(0, games), as_white=self.record_at(1, games),
            endings=dict(endings.most_common()), forfeit_causes=self.forfeits(games),
            independence=sample.independence,
        )  # fmt: skip


class Results:
    def __init__(self, plan: Plan, games: Iterable[Played]) -> None:
        self.plan = plan
        self.tallies = [Tally(pairing, plan.sprt) for pairing in plan.pairings]
        for game in games:
            self.add(game)

    def add(self, game: Played) -> None:
        self.tallies[game.pairing].add(game)

    def wants(self, number: int, index: int) -> bool:
        return not self.tallies[number].decided and index not in self.tallies[number].games

    @property
    def decided(self) -> bool:
        return all(tally.decided for tally in self.tallies)

    @property
    def played(self) -> int:
        return sum(len(tally.games) for tally in self.tallies)

    def summaries(self) -> list[Summary]:
        return [tally.summary() for tally in self.tallies]


def verdict(pairing: Pairing, summary: Summary) -> str:
    """What our interval says of the paper's claim."""
    low, high = summary.value_low, summary.value_high
    if pairing.claim == "near" and pairing.paper is not None:
        return "consistent" if low <= pairing.paper <= high else "differs"
    if pairing.claim not in ("above", "below"):
        return ""
    if low <= 0.5 <= high:
        return "undecided"
    return "confirmed" if (low > 0.5) == (pairing.claim == "above") else "contradicted"
