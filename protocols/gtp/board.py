"""The GTP commands that are the same for Go and Hex: the board, moves and clocks."""

import os
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from engine.clock import Clock
from engine.core import Core
from engine.report import Report
from engine.table import MAX_SECONDS
from games.errors import context
from games.keys import Integer, Number
from games.record import Turn, legal_moves, read_move
from games.rules import Move, Rules
from games.state import State
from protocols.channel import Channel
from protocols.commands import summary
from protocols.gtp.arguments import Arguments, read_colour, read_value
from protocols.text import read_file

Handler = Callable[[Arguments], str]

COUNT = Integer(0, 2**31 - 1)
SECONDS = Number(0, MAX_SECONDS * 1000)


@dataclass
class Controller:
    """What is known of the other end, whichever game is played."""

    uses_go_vertices: bool = False
    unlimited: bool = False  # whether it has said that there is no clock
    clocks: dict[int, Clock] = field(default_factory=dict)


class BoardCommands(ABC):
    """A subclass for each game adds its own commands, and decides on passing and resigning."""

    def __init__(self, core: Core, channel: Channel, controller: Controller) -> None:
        self.core, self.channel, self.controller = core, channel, controller
        self.clocks = controller.clocks
        self.own_turn: Turn | None = None

    def handlers(self) -> dict[str, Handler]:
        return {
            "boardsize": self.boardsize,
            "clear_board": self.clear_board,
            "play": self.play,
            "genmove": self.genmove,
            "reg_genmove": self.reg_genmove,
            "undo": self.undo,
            "all_legal_moves": self.all_legal_moves,
            "showboard": self.showboard,
            "loadsgf": self.loadsgf,
            "time_settings": self.time_settings,
            "time_left": self.time_left,
        }

    def read_move(self, state: State, text: str) -> Move:
        return read_move(self.core.rules, state, text)

    def spell(self, moves: list[str]) -> list[str]:
        """Moves in the game's notation, as the controller writes them."""
        return moves

    def resized(self, sides: list[int]) -> Rules[Any]:
        return self.core.rules.with_options({"size": (sides[0], sides[-1])})

    def with_colour(self, arguments: Arguments, form: str) -> tuple[int, list[str]]:
        """A person at a terminal may leave out the colour of the player to move."""
        if self.channel.interactive and len(arguments.words) == len(form.split()) - 1:
            return self.core.record.state.player, arguments.words
        colour, *rest = arguments.expect(form)
        return read_colour(colour), rest

    @abstractmethod
    def decide(self, player: int) -> Move | None:
        """Search, and return the move to play, or None to resign."""

    def awaits_opponent(self) -> bool:
        turns = self.core.record.turns
        return bool(turns) and turns[-1] is self.own_turn

    def think(self, state: State) -> Report:
        clock = self.clocks.get(state.player)
        seconds = None if clock is None else clock.allowance(self.core.rules.moves_left(state))
        return self.core.think(state, self.core.settings.budget(seconds))

    def is_hopeless(self, report: Report) -> bool:
        return report.is_hopeless(self.core.settings.resign_below)

    def choose(self, player: int) -> tuple[Move | None, str]:
        before = self.core.last
        move = self.decide(player)
        rules, state = self.core.rules, self.core.record.state
        text = "resign" if move is None else rules.write_move(state, move)
        if self.core.last is not None and self.core.last is not before:
            self.channel.remark(summary(self.core, self.core.last, text))
        return move, self.spell([text])[0]

    def boardsize(self, arguments: Arguments) -> str:
        sides = [
            read_value("the size", Integer(-(2**63), 2**63), word)
            for word in arguments.expect("SIZE [HEIGHT]")
        ]
        with context("unacceptable size"):
            rules = self.resized(sides)
        return self.new_game(rules)

    def clear_board(self, arguments: Arguments) -> str:
        arguments.expect()
        return self.new_game(self.core.rules)

    def new_game(self, rules: Rules[Any]) -> str:
        self.core.new_game(rules)
        self.reset_clocks()
        return ""

    def reset_clocks(self) -> None:
        for clock in self.clocks.values():
            clock.reset()

    def play(self, arguments: Arguments) -> str:
        player, (text,) = self.with_colour(arguments, "COLOUR MOVE")
        with context("illegal move"):
            move = self.read_move(self.core.record.state_for(player), text.lower())
        self.core.record.push(Turn(player, move))
        return ""

    def genmove(self, arguments: Arguments) -> str:
        player, _ = self.with_colour(arguments, "COLOUR")
        started = time.monotonic()
        move, text = self.choose(player)
        if move is not None:
            self.own_turn = Turn(player, move)
            self.core.record.push(self.own_turn)
        if player in self.clocks:
            self.clocks[player].spend(time.monotonic() - started)
        return text

    def reg_genmove(self, arguments: Arguments) -> str:
        return self.choose(self.with_colour(arguments, "COLOUR")[0])[1]

    def undo(self, arguments: Arguments) -> str:
        arguments.expect()
        self.core.record.undo()
        return ""

    def all_legal_moves(self, arguments: Arguments) -> str:
        words = arguments.expect("[COLOUR]")
        player = read_colour(words[0]) if words else self.core.record.state.player
        moves = legal_moves(self.core.rules, self.core.record.state_for(player))
        return " ".join(self.spell(moves))

    def showboard(self, arguments: Arguments) -> str:
        arguments.expect()
        return "\n" + self.core.rules.draw(self.core.record.state)

    def loadsgf(self, arguments: Arguments) -> str:
        # Imported here to keep it out of the start-up time.
        from protocols import sgf

        if not arguments.words:
            arguments.expect("FILE [MOVE_NUMBER]")
        path, number = arguments.text, None
        head, _, tail = path.rpartition(" ")
        if head and tail.lstrip("+-").isdigit() and not os.path.lexists(path):
            path, number = head.rstrip(), read_value("the move number", Integer(1, 2**63), tail)
        if len(path) > 1 and path[0] == path[-1] == '"':
            path = path[1:-1]
        with context("cannot load file"):
            self.core.load(sgf.load(read_file(path), self.core.rules, number))
        return ""

    def time_settings(self, arguments: Arguments) -> str:
        words = arguments.expect("MAIN_TIME BYO_YOMI_TIME BYO_YOMI_STONES")
        main, period = (read_value("a time", SECONDS, word) for word in words[:2])
        stones = read_value("the number of stones", COUNT, words[2])
        self.clocks.clear()
        # A period with no stones is how GTP says that there is no limit.
        self.controller.unlimited = not (stones if period else main)
        if not self.controller.unlimited:
            self.clocks.update({p: Clock(main, period, stones if period else 0) for p in (0, 1)})
        return ""

    def time_left(self, arguments: Arguments) -> str:
        colour, seconds, count = arguments.expect("COLOUR TIME STONES")
        player = read_colour(colour)
        left = read_value("the time", Number(-SECONDS.high, SECONDS.high), seconds)
        stones = read_value("the number of stones", COUNT, count)
        if not self.controller.unlimited:
            self.clocks.setdefault(player, Clock(0)).set_left(max(left, 0), stones)
        return ""
