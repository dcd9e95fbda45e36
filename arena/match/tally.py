"""One pairing's games, gathered into rounds."""

from collections.abc import Hashable
from statistics import fmean

from arena.match import stats
from arena.match.plan import Pairing
from arena.match.played import Played


def compared(first: Played, second: Played) -> float:
    """The score of a lone player's game against another's. A forfeit is below any return."""
    own, other = ([] if game.forfeited else game.returns or [] for game in (first, second))
    return 0.5 if own == other else float(own > other)


class Tally:
    """The SPRT reads rounds in the order of their numbers, and nothing after its stop counts, so
    the result does not depend on which games happened to finish first."""

    def __init__(self, pairing: Pairing, sprt: list[float] | None) -> None:
        self.pairing, self.bounds = pairing, sprt
        self.games: dict[int, Played] = {}
        self.tested, self.llr = stats.Sample(pairing.round_size), 0.0
        self.forfeited = 0

    @property
    def decided(self) -> bool:
        return abs(self.llr) >= stats.SPRT_BOUND

    def add(self, game: Played) -> None:
        if game.index not in self.games:
            self.games[game.index] = game
            self.forfeited += game.forfeited
        tested, size = self.tested, self.pairing.round_size
        while (
            self.bounds and not self.decided and len(games := self.round_of(tested.games)) == size
        ):
            self.note(tested, *games)
            low, high = self.bounds
            if self.pairing.takes_turns:
                self.llr = tested.difference.log_likelihood_ratio(tested.independence, low, high)
            else:
                self.llr = stats.log_likelihood_ratio(tested.evidence, low, high, size)

    def round_of(self, index: int) -> list[Played]:
        """As far as it has been played."""
        start = index - index % (size := self.pairing.round_size)
        return [self.games[each] for each in range(start, start + size) if each in self.games]

    def course_of(self, game: Played, has_dice: bool) -> Hashable:
        """Equal for two games if one repeats the other. With new dice or a new layout, a game is
        new evidence, however it went."""
        if has_dice or self.pairing.is_puzzle:
            return game.index
        return self.pairing.seat_in(game.index), " ".join(self.pairing.spelled(game.moves))

    def scores_in(self, games: list[Played]) -> list[float]:
        """Those of a round's games. Two lone players have one between them."""
        if self.pairing.takes_turns:
            return [compared(*games)] if len(games) == 2 else []
        return [game.score for game in games]

    def returns_in(self, games: list[Played]) -> tuple[float, float | None] | None:
        """Each player's mean in a whole round. A forfeit leaves unknown what was to be earned."""
        by_side: tuple[list[float], list[float]] = [], []
        for game in games:
            if game.returns is None or game.forfeited:
                return None
            for side, earned in zip(self.pairing.sides_in(game.index), game.returns, strict=True):
                by_side[side].append(earned)
        return fmean(by_side[0]), fmean(by_side[1]) if by_side[1] else None

    def note(self, sample: stats.Sample, *games: Played) -> None:
        """A round counts once its last game is noted."""
        for game in games:
            its_round = self.round_of(game.index)
            sample.has_dice |= any(each.rolls for each in its_round)
            sample.add_game(self.course_of(game, sample.has_dice))
            if len(its_round) == self.pairing.round_size and game.index == its_round[-1].index:
                sample.add_round(fmean(self.scores_in(its_round)))
                if returns := self.returns_in(its_round):
                    sample.add_returns(*returns)

    def sprt_result(self) -> str | None:
        if self.decided:
            return "H1" if self.llr > 0 else "H0"
        return "undecided" if self.bounds else None

    def counted(self) -> list[Played]:
        end = self.tested.games if self.decided else self.pairing.games
        return [self.games[index] for index in sorted(self.games) if index < end]

    def rounds(self) -> dict[int, list[Played]]:
        """By their numbers; some may not be whole."""
        found: dict[int, list[Played]] = {}
        for game in self.counted():
            found.setdefault(game.index // self.pairing.round_size, []).append(game)
        return found

    def scores(self) -> list[float]:
        return [score for games in self.rounds().values() for score in self.scores_in(games)]

    def sample(self) -> stats.Sample:
        self.note(sample := stats.Sample(self.pairing.round_size), *self.counted())
        return sample

    def score(self, sample: stats.Sample) -> tuple[float, float, float]:
        """With the ends of its interval."""
        if not (scores := self.scores()):
            return 1 / self.pairing.round_size, 0.0, 1.0
        return (score := fmean(scores)), *stats.wilson(
            score, stats.effective_games(sample.evidence)
        )
