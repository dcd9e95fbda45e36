"""The review of the game on the board, and the player's tries at its mistakes."""

import threading
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import partial

from arena.review.annotated import Annotator, better_than, loss_text, remark, remark_in
from arena.review.judge import Case, Judge, Opinion, Reviewed, cases_in
from engine.core import Core
from engine.search.run import Run
from engine.settings.current import Settings
from games.base.record import state_after
from games.base.rules import Move
from games.base.state import State
from games.support.errors import InputError
from plyout.play.game import Game
from plyout.play.searches import Post
from protocols.io.channel import explain
from protocols.records.tree import Node

REVIEW_SECONDS = 0.25
LINE_MOVES = 8


class Coach:
    """A mistake is a node with the property BM, whoever put it there."""

    def __init__(self, game: Game, post: Post, tell: Callable[[str], None]) -> None:
        """`tell` hears of every change, with a notice or none."""
        self.game, self.post, self.tell = game, post, tell
        self.annotator = Annotator(game.transcript.notation, game.appearance)
        self.stopped = threading.Event()
        self.progress: tuple[int, int] | None = None  # moves done, and all
        self.opinions: dict[Node, Opinion] = {}
        # For the graph: the first side's win rate or expected total, and its lead.
        self.heights: dict[Node, float] = {}
        self.leads: dict[Node, float] = {}
        for node in game.transcript.root.subtree():
            with suppress(ValueError):
                if 0 <= (rate := float(node.text("SBKV"))) <= 100:
                    self.heights[node] = rate / 100
        self.lesson: list[Node] = []  # the line that has the mistake in hand
        self.at = 0  # its place there
        self.is_trying = False
        self.verdicts: dict[Node, str] = {}

    def judge(
        self, cases: Sequence[Case], settings: Settings, take: Callable[[Reviewed], None]
    ) -> None:
        settings, stopped = settings.at_full_strength(), self.stopped
        if not (settings["limit"].values["sims"] or settings["limit"].values["time"]):
            settings = settings.with_change("limit", None, {"time": REVIEW_SECONDS})

        def hand_over(news: Callable[[], None]) -> None:
            self.post(lambda: None if stopped.is_set() else news())

        def watch(run: Run) -> None:
            if stopped.is_set():
                run.budget.stop()

        def work() -> None:
            try:
                for move in Judge(Core(settings.rules, settings), watch).review(cases):
                    if stopped.is_set():
                        return
                    hand_over(partial(take, move))
            except Exception as error:
                hand_over(partial(self.stop, f"The review failed: {explain(error)}"))

        threading.Thread(target=work, name="search review").start()

    def start(self, settings: Settings) -> None:
        cases = cases_in(self.game.transcript.notation, self.game.line.nodes)
        self.stop()
        self.progress = 0, len(cases)
        self.judge(cases, settings, self.take)

    def stop(self, notice: str = "") -> None:
        self.stopped.set()
        self.stopped, self.progress = threading.Event(), None
        if notice:
            self.tell(notice)

    def take(self, move: Reviewed) -> None:
        case = move.case
        for node, opinion in ((case.parent, move.before), (case.node, move.after)):
            self.opinions[node] = opinion
            if opinion.total is None or case.turn.player == 0:
                height = opinion.black_wins if opinion.total is None else opinion.total
                self.heights[node] = round(height, 3)
            if opinion.outlook:
                self.leads[node] = round(opinion.outlook.lead, 1)
        if move.is_mistake:
            self.annotator.annotate(move)
            self.game.touch()
        elif case.node.strength and remark_in(case.node):
            remark(case.node, "")
            self.game.touch()
        assert self.progress is not None
        done, total = self.progress[0] + 1, self.progress[1]
        self.progress = (done, total) if done < total else None
        if self.progress:
            self.tell("")
        else:
            count = len(self.mistakes(self.game.line.nodes))
            self.tell(f"The review found {count or 'no'} mistake{'s' * (count != 1)}.")

    def mistakes(self, line: Sequence[Node]) -> list[int]:
        played = self.game.line.played
        marked = (at for at, node in enumerate(line) if "BM" in node.properties and node in played)
        return [at for at in marked if played[line[at]].player is not None]

    @property
    def main_line(self) -> list[Node]:
        return self.game.transcript.root.main_line()

    @property
    def is_at_mistake(self) -> bool:
        return bool(self.lesson) and self.game.node is self.lesson[self.at - 1]

    @property
    def is_teaching(self) -> bool:
        return self.is_at_mistake or (bool(self.lesson) and self.game.node in self.verdicts)

    def next_mistake(self, sides: Collection[int]) -> None:
        """Of one of these sides, in the line or else the main one. They come round again."""
        game = self.game
        line, after = (self.lesson, self.at) if self.is_teaching else (game.line.nodes, game.shown)
        if not self.mistakes(line):
            line, after = self.main_line, game.line.fork or 0
        own = [at for at in self.mistakes(line) if game.line.played[line[at]].player in sides]
        if not own:
            raise InputError("no mistake of yours is marked in this line")
        self.lesson, self.at = line, next((at for at in own if at > after), own[0])
        self.return_to_mistake(False)

    def return_to_mistake(self, tries: bool) -> None:
        if not self.lesson:
            raise InputError("no mistake is in hand")
        self.game.line.follow(self.lesson)
        self.game.show(self.at - 1)
        self.is_trying = tries

    def judge_try(self, settings: Settings) -> None:
        """The move that has just been made in place of the mistake."""
        game = self.game
        case = cases_in(game.transcript.notation, game.line.nodes[: self.at + 1])[-1]
        name = game.line.played[case.node].name
        self.verdicts[case.node] = f"Judging {name}…"

        def take(move: Reviewed) -> None:
            lost = f"loses {loss_text(move)}"
            self.verdicts[case.node] = (
                f"{name} is a mistake too: it {lost}." if move.is_mistake
                else f"{name} is playable, but {lost}." if move.costs(1 / 2)
                else f"{name} is a good move."
            )  # fmt: skip
            self.tell("")

        self.judge([case], settings, take)

    def text(self) -> str:
        game = self.game
        if not self.is_at_mistake:
            return self.verdicts[game.node]
        mistake = self.lesson[self.at]
        played = game.line.played[mistake]
        said = f"{game.appearance.sides[played.player or 0]} played {played.name}"
        if self.is_trying:
            return f"{said}. Find a better move."
        return f"{said}: {remark_in(mistake) or 'it is marked as a mistake.'}"

    def better_line(self) -> list[tuple[State, Move]]:
        """Each move with the position before it."""
        game, line = self.game, list[tuple[State, Move]]()
        is_shown = self.is_at_mistake and not self.is_trying
        if is_shown and (first := better_than(game.node, self.lesson[self.at])):
            state = game.state
            with suppress(InputError):
                for node in first.main_line()[:LINE_MOVES]:
                    if not (turn := game.transcript.notation.turn(state, node)):
                        break
                    (state := state.copy()).set_turn(turn.player)
                    line.append((state, turn.move))
                    state = state_after(state, turn.move)
        return line
