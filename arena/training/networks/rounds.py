"""The rounds of self-play: play, fit, export, match. Each stage takes up where a kill left it."""

from abc import ABC, abstractmethod
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from arena.match.openings import Book
from arena.match.plan import derive_seed
from arena.match.progress import display
from arena.training.networks import history as stages
from arena.training.networks.history import Round
from arena.training.networks.jobs import duel, results_of
from arena.training.networks.plot import plot
from arena.training.networks.run import HISTORY, NET, Run
from games.go.scoring.counting import TROMP_TAYLOR
from protocols.common.commands import join_setting
from protocols.io.saving import write_whole

MATCH_SHARE = 0.06
# A match that does not go by time has so many games, and no match has more than so many.
MATCH_GAMES, MOST_MATCH_GAMES = 10, 200
TEACHER_SIMULATIONS = 300


def settings_for(
    network: Path, selection: str = "puct", sparse: bool = False, **keys: object
) -> str:
    keys = {"file": network, "mix": 0} | (
        {} if sparse else {"batch": 8, "symmetries": True, **keys}
    )
    return (
        f"set_selection {selection}; set_search expand=1; set_evaluator {join_setting('net', keys)}"
    )


class Rounds(Run, ABC):
    @abstractmethod
    def play(self, this: Round) -> None: ...

    @abstractmethod
    def fit(self, this: Round) -> None: ...

    @abstractmethod
    def player(self, number: int) -> str:
        """With that round's network, or the teacher for 0, as it plays a match."""

    def prepare(self) -> None:
        """Before the first round."""

    def run(self) -> None:
        rounds = self.history.rounds
        steps = {
            stages.PLAY: (self.play, stages.FIT),
            stages.FIT: (self.fit, stages.MATCH),
            stages.MATCH: (self.match, stages.DONE),
        }
        with display(round(self.recipe.seconds)) as (self.interval, self.show):
            self.prepare()
            while True:
                if not rounds or rounds[-1].stage == stages.DONE:
                    if self.recipe.is_spent(len(rounds), self.seconds):
                        return
                    rounds.append(Round(self.history.champion, self.seconds))
                work, following = steps[(this := rounds[-1]).stage]
                work(this)
                this.stage, this.began = following, self.seconds
                if this.stage == stages.DONE:
                    self.publish(this)
                self.save()

    def pace(self) -> float:
        """The learning rate falls over the last third of the run."""
        return min(max(3 - 3 * self.seconds / self.recipe.seconds, 0.03), 1)

    def match(self, this: Round) -> None:
        """A pair of games begins only while the run's matches are within their share of it."""
        number, rounds = len(self.history.rounds), self.history.rounds
        book = Book(derive_seed(self.recipe.seed, "match", number), [])

        def is_wanted(index: int) -> bool:
            if self.recipe.games:
                return index < MATCH_GAMES
            spent = self.seconds - this.began + sum(each.match_seconds for each in rounds)
            return index % 2 == 1 or spent < MATCH_SHARE * self.seconds

        indices = takewhile(is_wanted, range(MOST_MATCH_GAMES))
        pairing = self.recipe.pairing
        games = (
            (index, book.seed, book.opening(pairing, index))
            for index in indices
            if str(index) not in this.scores
        )
        # As in self-play, a game of Go is counted as it stands.
        rule_set = TROMP_TAYLOR.name if self.rules.name == "go" else ""
        players = [self.player(number), self.player(this.rival)]
        duels = replace(pairing, players=players, rule_set=rule_set)
        networks, at_once = self.networks(number, this.rival), self.workers.count()
        for game in results_of(self.workers, duel, duels, games, networks, at_once):
            this.scores[str(game.index)] = game.score
            this.courses[str(game.index)] = derive_seed(game.index % 2, pairing.spelled(game.moves))
            self.history.save(self.folder / HISTORY)
            self.note(f"{len(this.scores)} games of the match")
        this.match_seconds = self.seconds - this.began

    def publish(self, this: Round) -> None:
        """Until one has matched a teacher without one, the newest network is the best there is."""
        number = len(self.history.rounds)
        write_whole(self.folder / NET, self.networks(self.history.champion, number)[0].read_bytes())
        write_whole(self.folder / "plot.png", plot(self.history))
        score, low, high = this.result()
        losses = ", ".join(f"{name} {this.losses[name]:.3f}" for name in list(this.losses)[:2])
        rival = f"round {this.rival}" if this.rival else "the teacher"
        result = f"; {score:.0%} ({low:.0%}-{high:.0%}) in {len(this.scores)} games against {rival}"
        print(
            f"round {number}: {this.games} games, {this.samples} samples; "
            f"loss {losses or 'unknown'}{result * bool(this.scores)}",
            flush=True,
        )
