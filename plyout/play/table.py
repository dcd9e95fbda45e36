"""One tab's game: who sits on each side, the two engines' settings, and what is being searched."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from engine.search.report import Report
from engine.settings.current import Settings
from engine.simulation import Budget
from games.base.rules import Move
from games.base.state import CHANCE
from games.support.errors import InputError
from plyout.play import forms
from plyout.play.coach import Coach
from plyout.play.editor import Editor
from plyout.play.entry import Entry
from plyout.play.game import Game
from plyout.play.launch import Launch
from plyout.play.searches import Job, Post, Searches
from plyout.play.thinker import HINT_SECONDS, Answer, budget_within
from protocols.common.outlook import return_of
from protocols.records.transcript import Transcript
from protocols.records.tree import Node

PERSON, ENGINES = "person", ("A", "B")
ANALYSIS_SECONDS = 60.0
GRAPH_SECONDS = 0.15
PACE_SECONDS = 0.3


class Listener(Protocol):
    def changed(self) -> None: ...
    def found(self, engine: str, report: Report) -> None: ...
    def notice(self, text: str) -> None: ...


class Table:
    """After any change, `update` starts the searches that it calls for."""

    def __init__(self, launch: Launch, listener: Listener, post: Post) -> None:
        self.launch, self.listener, self.searches = launch, listener, Searches(post)
        self.settings = {"A": launch.settings, "B": launch.settings.with_preset("plain")}
        self.analysts: tuple[str, ...] = ()
        self.dice = launch.dice()
        self.library = launch.library
        self.stop_review: Callable[[], None] = lambda: None
        first, transcript = launch.first_game()
        self.sit_down(transcript, launch.side)
        if launch.side is not None or not launch.library:
            self.roll_on()
        self.replayed: int | None = first if launch.library else None  # the game's place in it

    def sit_down(self, transcript: Transcript, side: int | None) -> None:
        """Engine A takes the sides that the person does not; with no side, it takes none."""
        game = Game(transcript)
        for engine, settings in self.settings.items():
            self.settings[engine], reason = forms.for_game(settings, game.rules)
            if reason:
                self.listener.notice(f"Engine {engine}: {reason}.")
        if transcript.notes:
            self.listener.notice(f"About the record: {'; '.join(transcript.notes)}.")
        self.stop_review()
        self.game, self.coach = game, Coach(game, self.searches.post, self.hear_of_review)
        self.stop_review = self.coach.stop
        sides = range(len(game.appearance.sides))
        self.seats = [PERSON if side in (None, each) else "A" for each in sides]
        self.turned = game.appearance.near_side not in (None, side or 0)
        # The first side's win rate or expected total at each node, by engine.
        self.graph: dict[str, dict[Node, float]] = {engine: {} for engine in ENGINES}
        self.paused = self.graphing = False
        self.replayed = None
        self.moved()

    def moved(self) -> None:
        self.entry = Entry(self.game.appearance, self.game.state)
        self.hinting, self.shape = False, ""  # a click puts that mark on a cell
        self.hint: Move | None = None
        self.editor: Editor | None = None

    def close(self) -> None:
        self.searches.close()
        self.coach.stop()

    def hear_of_review(self, notice: str) -> None:
        if notice:
            self.listener.notice(notice)
        (self.listener.changed if self.coach.progress else self.update)()

    def series(self) -> dict[str, dict[Node, float]]:
        return self.graph | {"review": self.coach.heights, "lead": self.coach.leads}

    def plotted(self) -> dict[str, dict[int, float]]:
        """Each series along the line that is followed."""
        nodes = self.game.line.nodes
        return {
            name: {at: values[node] for at, node in enumerate(nodes) if node in values}
            for name, values in self.series().items()
        }

    @property
    def people(self) -> set[int]:
        return {side for side, seat in enumerate(self.seats) if seat == PERSON}

    @property
    def mover(self) -> str | None:
        """The dice have no seat."""
        return None if (player := self.game.state.player) == CHANCE else self.seats[player]

    @property
    def may_move(self) -> bool:
        """People among themselves may play on after a result."""
        over = self.game.state.over if set(self.seats) == {PERSON} else self.game.over
        return self.mover == PERSON and not over and not self.editor

    @property
    def thinker(self) -> str | None:
        """The engine that is to move now."""
        waits = self.paused or self.graphing or self.game.over or not self.game.at_end
        is_studying = self.editor or self.coach.progress or self.coach.is_teaching
        return None if waits or is_studying or self.mover == PERSON else self.mover

    def name_of(self, side: int) -> str:
        seat = self.seats[side]
        if seat == PERSON:
            return ""
        settings = self.settings[seat]
        return f"Plyout level {settings['limit'].values['level']} ({forms.summary(settings)})"

    def configure(self, engine: str, settings: Settings) -> None:
        """A pause that a failed search caused is over; one between two engines lasts."""
        if (
            settings.at_full_strength().resolved
            != self.settings[engine].at_full_strength().resolved
        ):
            self.graph[engine] = {}
        self.settings[engine] = settings
        self.paused &= PERSON not in self.seats

    def show(self, number: int) -> None:
        self.game.show(number)
        self.moved()

    def play(self, move: Move) -> None:
        game, is_try = self.game, self.coach.is_at_mistake
        game.play(move)
        if not is_try and self.people and set(self.seats) != {PERSON}:
            game.skip_replies(self.people)
        self.moved()
        if is_try:
            return self.coach.judge_try(self.settings["A"])
        # Whoever analyses with no engine at the table may want to choose a declared outcome.
        if not self.analysts or set(self.seats) != {PERSON} or game.rules.is_seed(game.state):
            self.roll_on()
        return None

    def roll(self, outcome: str) -> None:
        """That outcome, or with none a drawn one."""
        drawn = self.game.draw(self.dice)
        self.play(self.game.read(outcome) if outcome else drawn)

    def roll_on(self) -> None:
        if self.game.awaits_roll:
            try:
                self.game.roll_on(self.dice)
            except InputError as error:
                self.listener.notice(f"The roll failed: {error}")
            self.moved()

    def seat(self, side: int, seat: str) -> None:
        self.seats[side], self.paused = seat, False
        if seat != PERSON and self.game.at_end:
            self.roll_on()

    def take_back(self) -> None:
        self.game.take_back(self.people or set(range(len(self.seats))))
        self.paused, self.coach.lesson = not self.people, []
        self.moved()

    def resign(self) -> None:
        if PERSON not in self.seats:
            raise InputError("no side is yours to resign")
        side = self.game.side
        self.game.resign(side if self.seats[side] == PERSON else self.seats.index(PERSON))
        self.moved()

    def update(self) -> None:
        self.searches.cancel()
        if self.graphing:
            self.graph_next()
        if (engine := self.thinker) is not None:
            settings = self.settings[engine]
            self.search(engine, settings, settings.budget, self.answer, moves=True)
        elif self.hinting and not self.game.over:
            settings = self.settings["A"].at_full_strength()
            self.search("A", settings, partial(budget_within, settings, HINT_SECONDS), self.advise)
        elif not (self.game.state.over or self.mover is None or self.graphing or self.editor):
            for engine in self.analysts:
                settings = self.settings[engine].at_full_strength()
                budget = partial(budget_within, settings, ANALYSIS_SECONDS)
                self.search(engine, settings, budget, lambda answer: None)
        self.listener.changed()

    def search(
        self,
        engine: str,
        settings: Settings,
        make_budget: Callable[[], Budget],
        on_answer: Callable[[Answer], None],
        moves: bool = False,
        number: int | None = None,
    ) -> None:
        game = self.game
        record = game.record.copy() if number is None else game.line.record_to(number)
        node = game.node if number is None else game.line.nodes[number]
        on_report = partial(self.note, engine, node, not settings.weakened)
        job = Job(
            record, settings, make_budget, not moves,
            on_report, on_answer, self.fail, PACE_SECONDS * moves,
        )  # fmt: skip
        self.searches.start(f"{engine} {'plays' if moves else 'analyses'}", job)

    def is_graphed(self, player: int) -> bool:
        """A search gives its mover's prospects, and the first side's only in a duel for a win."""
        game = self.game
        is_duel = game.state.players == 2 and game.rules.scores(game.state) is None
        return player == 0 or (player == 1 and is_duel)

    def note(self, engine: str, node: Node, is_sound: bool, report: Report) -> None:
        """A low level overlooks moves, so its opinion stays out of the graph."""
        if is_sound and self.is_graphed(player := report.start.player):
            expected, scores = return_of(report), self.game.rules.scores(report.start)
            if expected is None or scores is None:
                self.graph[engine][node] = round(abs(player - report.win_rate), 3)
            else:
                self.graph[engine][node] = scores[0] + expected
        if engine in self.analysts and node is self.game.node:
            self.listener.found(engine, report)

    def answer(self, answer: Answer) -> None:
        if answer.resigns:
            self.game.resign(self.game.state.player)
        else:
            self.play(answer.move)
        self.update()

    def advise(self, answer: Answer) -> None:
        self.hinting, self.hint = False, answer.move
        self.update()

    def fail(self, reason: str) -> None:
        """Nothing starts again until the person acts, since it would fail again."""
        self.searches.cancel()
        self.paused, self.graphing, self.hinting = self.thinker is not None, False, False
        self.listener.notice(f"The search failed: {reason}")
        self.listener.changed()

    def graph_next(self) -> None:
        """A short search of the first position that the graph lacks."""
        line = self.game.line
        end = line.record_to(len(line)).state
        for number, player in enumerate([*(played.player for played in line.moves), end.player]):
            for engine in self.analysts if player is not None and self.is_graphed(player) else ():
                is_wanted = line.nodes[number] not in self.graph[engine]
                if is_wanted and not line.record_to(number).state.over:
                    settings = self.settings[engine].at_full_strength()
                    budget = partial(budget_within, settings, GRAPH_SECONDS)
                    return self.search(engine, settings, budget, self.graphed, number=number)
        self.graphing = False
        return None

    def graphed(self, answer: Answer) -> None:
        self.update()
