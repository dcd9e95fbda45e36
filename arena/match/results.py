"""A run's games, by pairing."""

from collections.abc import Iterable

from arena.match.plan import Plan
from arena.match.played import Played
from arena.match.summary import Summary, summary_of
from arena.match.tally import Tally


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
        return list(map(summary_of, self.tallies))
