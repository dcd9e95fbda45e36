"""The streaming analysis of Leela Zero and KataGo, which Sabaki and Lizzie read."""

import re
from collections.abc import Iterator
from functools import partial

from engine.search.report import Report
from engine.search.run import Focus, Run
from engine.simulation import Budget
from games.support.errors import InputError, context, unknown
from games.support.keys import Integer, Switch
from protocols.common.commands import COLOURS
from protocols.gtp.arguments import Arguments, Handler, Stream, read_colour, read_value
from protocols.gtp.commands.board import BoardCommands
from protocols.gtp.commands.info_lines import EXTRAS, Style
from protocols.gtp.searching import Searcher

NUMBER = Integer(0, 2**31 - 1)
KEYS = ("interval", "minmoves", "maxmoves", "allow", "avoid", *EXTRAS)


class Request:
    """`[COLOUR] [CENTISECONDS] [KEY VALUE…]`."""

    def __init__(self, board: BoardCommands, arguments: Arguments) -> None:
        words = [word.lower() for word in arguments.words]
        named = bool(words) and words[0] in COLOURS
        self.player = read_colour(words.pop(0)) if named else board.core.record.state.player
        self.board, self.state = board, board.position(self.player)
        self.interval, self.least_moves, self.most_moves = 1.0, 1, self.state.max_choices
        self.extras: dict[str, bool] = {}
        self.allowed: set[int] | None = None
        self.avoided: set[int] = set()
        if words and re.match("[-+0-9]", words[0]):
            words.insert(0, "interval")
        rest = iter(words)
        with context("syntax error"):
            for key in rest:
                self.read(key, rest)

    def read(self, key: str, rest: Iterator[str]) -> None:
        key = next((known for known in KEYS if known.lower() == key), key)
        if key not in KEYS:
            raise unknown("key", key, KEYS)
        if key in EXTRAS:
            self.extras[key] = Switch().parse(key, next(rest, ""))
        elif key in ("allow", "avoid"):
            colour, moves, until = next(rest, ""), next(rest, ""), next(rest, "")
            if (
                read_value("the number of moves", NUMBER, until)
                and read_colour(colour) == self.player
            ):
                self.confine(key, moves.split(","))
        else:
            number = NUMBER.parse(key, next(rest, ""))
            if key == "interval":
                self.interval = number / 100
            elif key == "maxmoves":
                self.most_moves = max(number, 1)
            else:
                self.least_moves = max(number, 1)

    def confine(self, key: str, moves: list[str]) -> None:
        steps = self.state.legal_steps()
        names = (name.lower() for name in self.board.name_steps(self.state, steps))
        chosen = {step for step, name in zip(steps, names, strict=True) if name in moves}
        if key == "allow":
            self.allowed = chosen | (self.allowed or set())
        else:
            self.avoided |= chosen

    def first_steps(self) -> tuple[int, ...]:
        """Empty if the search is free."""
        if self.allowed is None and not self.avoided:
            return ()
        steps = set(self.state.candidate_steps()) if self.allowed is None else self.allowed
        if not steps - self.avoided:
            raise InputError("allow and avoid leave no legal move")
        return tuple(sorted(steps - self.avoided))


class Analysis:
    """One command's searches, and the `info` lines that they print."""

    def __init__(self, board: BoardCommands, arguments: Arguments, kata: bool) -> None:
        self.board, self.request = board, Request(board, arguments)
        self.searcher: Searcher = board.searcher()
        self.searcher.focus = Focus(self.request.most_moves, kata, only=self.request.first_steps())
        self.searcher.watchers.append(self.print_when_due)
        self.searcher.live = False
        request = self.request
        self.style = Style(board, kata, request.extras, request.least_moves, request.state)
        self.due = self.request.interval
        self.printed = False

    def print_when_due(self, run: Run) -> None:
        if 0 < self.due <= run.budget.elapsed:
            self.print(run.report())
            self.due = run.budget.elapsed + self.request.interval

    def print(self, report: Report) -> None:
        self.printed = True
        if line := self.style.line(report):
            self.board.channel.send(line)

    def until_input(self) -> None:
        """A search that has proved its result ends early, and the lines go on."""
        inbox, self.searcher.stops_at_any_line = self.board.controller.inbox, True
        report = self.searcher.run(self.request.state, Budget())
        if not self.printed:
            self.print(report)
        while not inbox.wait(self.request.interval or None):
            self.print(report)

    def until_move(self) -> None:
        before = self.board.core.last
        move = self.board.make_move(self.request.player, self.searcher)
        if (report := self.board.core.last) and report is not before:
            self.print(report)
        self.board.channel.send(f"play {move}")


def analyze(board: BoardCommands, kata: bool, arguments: Arguments) -> Stream:
    analysis = Analysis(board, arguments, kata)
    if analysis.request.state.over:
        raise InputError("the game is over")
    board.controller.inbox.listen()
    return analysis.until_input


def genmove_analyze(board: BoardCommands, kata: bool, arguments: Arguments) -> Stream:
    return Analysis(board, arguments, kata).until_move


def analysis_handlers(board: BoardCommands, game: str) -> dict[str, Handler]:
    styles = {"lz": False, "kata": True} if game == "go" else {"lz": False}
    return {
        f"{style}-{command.__name__}": partial(command, board, kata)
        for style, kata in styles.items()
        for command in (analyze, genmove_analyze)
    }
