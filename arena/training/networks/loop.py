"""The rounds of self-play: play, fit, export, match. Each stage takes up where a kill left it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, takewhile
from pathlib import Path
from threading import Event

import numpy as np

from arena.match.descriptions import configured
from arena.match.openings import Book
from arena.match.plan import derive_seed
from arena.match.progress import display
from arena.match.workers import Workers
from arena.training.networks import history as stages
from arena.training.networks.episodes import Episode
from arena.training.networks.examples import HELD_OUT, REUSE, Reader
from arena.training.networks.fitting import BATCH
from arena.training.networks.history import History, Round
from arena.training.networks.jobs import duel, meanwhile, results_of
from arena.training.networks.plot import plot
from arena.training.networks.run import HISTORY, NET, Recipe, Run
from arena.training.networks.self_play import play_episode
from games.go.scoring.counting import TROMP_TAYLOR
from games.support.errors import InputError
from protocols.common.commands import join_setting
from protocols.io.saving import write_whole

SHARES = {stages.PLAY: 0.58, stages.FIT: 0.36, stages.MATCH: 0.06}
# Games come faster with every core, and fitting hardly does. It gets more of the time while it has
# seen a position less often than this.
LAG, CATCHING_UP = 4, {stages.PLAY: 0.24, stages.FIT: 0.7, stages.MATCH: 0.06}
# The same for records alone, and for records with games that other workers play during the fit.
FITTING = {stages.PLAY: 0.0, stages.FIT: 1.0, stages.MATCH: 0.0}
# So many positions of the held-out games are measured.
MEASURED = 2000
# A fit draws on the newer half of the games, or so many.
WINDOW = 1000
LEAST_MATCH_GAMES, MOST_MATCH_GAMES = 10, 200
TEACHER_SIMULATIONS, NETWORK_SIMULATIONS, QUICK_SIMULATIONS = 300, 32, 4
# A quick game keeps closer to the policy's first choices, since it has no others to explore.
NOISE, QUICK_NOISE = 1, 0.5
# Beside records, a quick game is read at most so many times as often as one of them.
MOST_READINGS = 64
# The matches use self-play's search too: with so few simulations, puct would underrate a network.
SEARCH = "gumbel moves=8 scale=0.5"


def settings_for(network: Path, selection: str = "puct") -> str:
    evaluator = join_setting("net", {"file": network, "mix": 0, "batch": 8, "symmetries": True})
    return f"set_selection {selection}; set_search expand=1; set_evaluator {evaluator}"


def newer_half(games: Sequence[int]) -> list[int]:
    return list(games[-max(len(games) - len(games) // 2, WINDOW) :])


def games_for_fit(are_records: Sequence[bool], recipe: Recipe) -> list[int]:
    """Their indices. Beside records, the quick games are repeated until they weigh as much."""
    games = range(len(are_records))
    if not recipe.folders:
        return newer_half(games)
    if not recipe.quick:
        return list(games)
    records = [index for index in games if are_records[index]]
    own = newer_half([index for index in games if not are_records[index]])
    return records + own * min(max(len(records) // max(len(own), 1), 1), MOST_READINGS)


class Training(Run):
    def __init__(self, recipe: Recipe, folder: Path, history: History, workers: Workers) -> None:
        super().__init__(recipe, folder, history, workers)
        self.reader = Reader(self.rules, self.inputs)

    def beside_fit(self) -> int:
        return super().beside_fit() if self.recipe.plays and not self.recipe.games else 0

    def has_time(self, this: Round) -> bool:
        recipe = self.recipe
        if not recipe.folders:
            lags = 0 < self.learner.samples < LAG * self.episodes.positions
            shares = CATCHING_UP if lags else SHARES
        elif recipe.quick and not self.beside_fit():
            shares = CATCHING_UP
        else:
            shares = FITTING
        return self.seconds - this.began < shares[this.stage] * recipe.span

    def run(self) -> None:
        rounds = self.history.rounds
        steps = {
            stages.PLAY: (self.play, stages.FIT),
            stages.FIT: (self.fit, stages.MATCH),
            stages.MATCH: (self.match, stages.DONE),
        }
        with display(round(self.recipe.seconds)) as (self.interval, self.show):
            self.read_folders()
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

    def read_folders(self) -> None:
        self.read_records(self.recipe.folders)
        if not self.recipe.folders:
            return
        if not self.episodes.positions:
            raise InputError(f"the folders hold no game of {self.rules.name}")
        if self.recipe.shaping:
            self.recipe.shaping.check(self.episodes)

    def player(self, number: int, selection: str) -> str:
        """A teacher with a network searches as later players do. Another may have its own limit."""
        pairing = self.recipe.pairing
        teacher = pairing.players[0]
        sims = pairing.sims or (QUICK_SIMULATIONS if self.recipe.quick else 0)
        if self.networks(number):
            network = settings_for(self.network(number), selection)
        elif configured(teacher, pairing, self.rules).settings.has_network:
            network = f"set_selection {selection}"
        else:
            return f"set_limit sims={sims or TEACHER_SIMULATIONS}; {teacher}"
        return f"{teacher}; {network}; set_limit sims={sims or NETWORK_SIMULATIONS} time=0"

    def play(self, this: Round) -> None:
        before = self.history.rounds[-2].games if len(self.history.rounds) > 1 else 0
        before = max(before, sum(self.episodes.are_records))

        def wanted(index: int) -> bool:
            if self.recipe.games:
                return index < before + self.recipe.games
            return self.has_time(this) or index < before + 2

        indices = takewhile(wanted, count(len(self.episodes))) if self.recipe.plays else ()
        # A resumed stage has another time, so it does not repeat a game that finished out of turn.
        salt = self.history.seconds if len(self.episodes) > before else 0
        seeds = (derive_seed(self.recipe.seed, index, salt) for index in indices)
        for episode in self.self_play(this, seeds):
            self.episodes.append(episode)
            self.note(f"{len(self.episodes)} games, {self.episodes.positions} positions")
        this.games, this.positions = len(self.episodes), self.episodes.positions

    def self_play(self, this: Round, seeds: Iterable[int], at_once: int = 0) -> Iterator[Episode]:
        quick = self.recipe.quick
        player = self.player(this.rival, f"{SEARCH} noise={QUICK_NOISE if quick else NOISE}")
        pairing = replace(self.recipe.pairing, players=[player])
        job = partial(play_episode, sizes=self.recipe.sizes, quick=quick)
        return results_of(self.workers, job, pairing, seeds, self.networks(this.rival), at_once)

    def play_on(self, this: Round, ended: Event) -> None:
        """During a fit, on the workers that it leaves free."""
        if not (free := self.beside_fit()):
            return
        salt, indices = self.seconds, takewhile(lambda _: not ended.is_set(), count())
        seeds = (derive_seed(self.recipe.seed, "fit", index, salt) for index in indices)
        for episode in self.self_play(this, seeds, free):
            self.episodes.append(episode)

    def fit(self, this: Round) -> None:
        learner = self.learner
        drawn = games_for_fit(self.episodes.are_records, self.recipe)
        held_out = [index for index in drawn if index % HELD_OUT == 1]
        taught = [index for index in drawn if index % HELD_OUT != 1]
        rng = np.random.default_rng(derive_seed(self.recipe.seed, learner.steps))
        most = max(REUSE * self.episodes.positions - learner.samples, BATCH)
        shaped = self.recipe.shaping.results_of(self.episodes) if self.recipe.shaping else []
        with meanwhile(partial(self.play_on, this)):
            for batch in self.reader.stream(self.episodes, taught, BATCH, most, rng, shaped):
                # The rate falls over the last third of the run.
                learner.step(batch, min(max(3 - 3 * self.seconds / self.recipe.seconds, 0.1), 1))
                self.note(f"{learner.samples} samples fitted")
                if not self.recipe.games and not self.has_time(this):
                    break
        this.games, this.positions = len(self.episodes), self.episodes.positions
        if held_out:
            rng = np.random.default_rng(0)
            most = min(MEASURED, len(held_out) * this.positions // this.games + 1)
            this.losses = learner.measure(
                self.reader.stream(self.episodes, held_out, BATCH, most, rng, shaped)
            )
        self.export(this)

    def match(self, this: Round) -> None:
        number = len(self.history.rounds)
        book = Book(derive_seed(self.recipe.seed, "match", number), [])

        def games() -> Iterator[tuple[int, int, list[str]]]:
            for index in range(MOST_MATCH_GAMES):
                enough = index >= LEAST_MATCH_GAMES and (
                    self.recipe.games or not self.has_time(this)
                )
                if enough and index % 2 == 0:
                    return
                if str(index) not in this.scores:
                    yield index, book.seed, book.opening(self.recipe.pairing, index)

        players = [self.player(number, SEARCH), self.player(this.rival, SEARCH)]
        # As in self-play, a game of Go is counted as it stands.
        rule_set = TROMP_TAYLOR.name if self.rules.name == "go" else ""
        pairing = replace(self.recipe.pairing, players=players, rule_set=rule_set)
        networks = self.networks(number, this.rival)
        for game in results_of(self.workers, duel, pairing, games(), networks):
            this.scores[str(game.index)] = game.score
            this.courses[str(game.index)] = derive_seed(game.index % 2, game.moves)
            self.history.save(self.folder / HISTORY)
            self.note(f"{len(this.scores)} games of the match")

    def publish(self, this: Round) -> None:
        """Until one has matched a teacher without one, the newest network is the best there is."""
        number = len(self.history.rounds)
        write_whole(self.folder / NET, self.networks(self.history.champion, number)[0].read_bytes())
        write_whole(self.folder / "plot.png", plot(self.history))
        score, low, high = this.result()
        losses = ", ".join(f"{name} {this.losses[name]:.3f}" for name in list(this.losses)[:2])
        print(
            f"round {number}: {this.games} games, {this.samples} samples; "
            f"loss {losses or 'unknown'}; "
            f"{score:.0%} ({low:.0%}-{high:.0%}) in {len(this.scores)} games against "
            f"{f'round {this.rival}' if this.rival else 'the teacher'}",
            flush=True,
        )
