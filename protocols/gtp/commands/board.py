"""The GTP commands that are the same for Go and Hex: the board and its moves."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from engine.core import Core
from engine.search.report import Report
from games.base.record import Record, Turn, legal_moves, read_move
from games.base.rules import Move, Rules
from games.base.state import State
from games.support.errors import InputError, context
from games.support.keys import Integer
from protocols.common.commands import summary
from protocols.gtp.arguments import Arguments, Handler, read_colour, read_value
from protocols.gtp.controller import Controller
from protocols.gtp.searching import Searcher
from protocols.io.channel import Channel

Decider = Callable[[int, Searcher], Move | None]


class BoardCommands(ABC):
    """A subclass for each game adds its own commands, and decides on passing and resigning."""

    def __init__(self, core: Core, channel: Channel, controller: Controller) -> None:
        self.core, self.channel, self.controller = core, channel, controller
        self.own_turn: Turn | None = None

    def handlers(self) -> dict[str, Handler]:
        return {
            "boardsize": self.boardsize,
            "clear_board": self.clear_board,
            "play": self.play,
            "gogui-play_sequence": self.play_sequence,
            "genmove": self.genmove,
            "reg_genmove": self.reg_genmove,
            "undo": self.undo,
            "gg-undo": self.undo_several,
            "all_legal_moves": self.all_legal_moves,
            "showboard": self.showboard,
        }

    def read_move(self, state: State, text: str) -> Move:
        return read_move(self.core.rules, state, text)

    def spell(self, moves: list[str]) -> list[str]:
        """Moves in the game's notation, as the controller writes them."""
        return moves

    def respell(self, text: str) -> str:
        """The same for every word of a text."""
        return "\n".join(" ".join(self.spell(line.split(" "))) for line in text.split("\n"))

    def name_steps(self, state: State, steps: list[int]) -> list[str]:
        """GTP's games have moves of one step, whose name is the same in any position."""
        return self.spell([self.core.rules.write_move(state, (step,)) for step in steps])

    def resized(self, sides: list[int]) -> Rules[Any]:
        return self.core.rules.with_options({"size": (sides[0], sides[-1])})

    def with_colour(self, arguments: Arguments, form: str) -> tuple[int, list[str]]:
        """A person at a terminal may leave out the colour of the player to move."""
        if self.channel.interactive and len(arguments.words) == len(form.split()) - 1:
            return self.core.record.state.player, arguments.words
        colour, *rest = arguments.expect(form)
        return read_colour(colour), rest

    def colour_or_mover(self, arguments: Arguments) -> int:
        words = arguments.expect("[COLOUR]")
        return read_colour(words[0]) if words else self.core.record.state.player

    def position(self, player: int) -> State:
        """What is searched on behalf of a player."""
        return self.core.record.state_for(player)

    def searcher(self) -> Searcher:
        return Searcher(self.core, self.channel, self.controller, self.name_steps)

    @abstractmethod
    def decide(self, player: int, searcher: Searcher) -> Move | None:
        """Search, and return the move to play, or None to resign."""

    def ponder(self) -> None:
        record = self.core.record
        if self.core.settings.ponders and record.turns and record.turns[-1] is self.own_turn:
            self.core.start_pondering(record, self.position(record.state.player))

    def is_hopeless(self, report: Report) -> bool:
        return report.is_hopeless(self.core.settings.resign_below)

    def choose(
        self, player: int, searcher: Searcher, decide: Decider | None = None
    ) -> tuple[Move | None, str]:
        before = self.core.last
        move = (decide or self.decide)(player, searcher)
        rules, state = self.core.rules, self.core.record.state
        text = "resign" if move is None else self.spell([rules.write_move(state, move)])[0]
        if self.core.last is not None and self.core.last is not before:
            line, _, variation = summary(self.core, self.core.last, text).partition(" pv ")
            self.channel.remark(f"{line} pv {self.respell(variation)}")
        return move, text

    def make_move(self, player: int, searcher: Searcher, decide: Decider | None = None) -> str:
        move, text = self.choose(player, searcher, decide)
        if move is not None:
            self.own_turn = Turn(player, move)
            self.core.record.push(self.own_turn)
        if clock := self.controller.clocks.get(player):
            clock.spend(time.monotonic() - searcher.started, self.core.settings.lag)
        return text

    def boardsize(self, arguments: Arguments) -> str:
        """KataGo also reads an oblong size as `9:13`."""
        words = arguments.expect("SIZE [HEIGHT]")
        sides = [
            read_value("the size", Integer(-(2**63), 2**63), word)
            for word in (words[0].split(":", 1) if len(words) == 1 else words)
        ]
        with context("unacceptable size"):
            rules = self.resized(sides)
        return self.new_game(rules)

    def clear_board(self, arguments: Arguments) -> str:
        arguments.expect()
        return self.new_game(self.core.rules)

    def new_game(self, rules: Rules[Any]) -> str:
        self.core.new_game(rules)
        self.controller.reset_clocks()
        return ""

    def play_on(self, record: Record, player: int, text: str) -> None:
        with context("illegal move"):
            move = self.read_move(record.state_for(player), text.lower())
        record.push(Turn(player, move))

    def play(self, arguments: Arguments) -> str:
        player, (text,) = self.with_colour(arguments, "COLOUR MOVE")
        self.play_on(self.core.record, player, text)
        return ""

    def play_sequence(self, arguments: Arguments) -> str:
        record = self.core.record.copy()
        for player, text in arguments.coloured_moves():
            self.play_on(record, player, text)
        self.core.load(record)
        return ""

    def genmove(self, arguments: Arguments) -> str:
        return self.make_move(self.with_colour(arguments, "COLOUR")[0], self.searcher())

    def reg_genmove(self, arguments: Arguments) -> str:
        return self.choose(self.with_colour(arguments, "COLOUR")[0], self.searcher())[1]

    def undo(self, arguments: Arguments) -> str:
        arguments.expect()
        self.core.record.undo()
        return ""

    def undo_several(self, arguments: Arguments) -> str:
        words, turns = arguments.expect("[COUNT]"), self.core.record.turns
        count = read_value("the count", Integer(0, 2**63), words[0]) if words else 1
        if count > len(turns):
            raise InputError("cannot undo")
        self.core.record.replay(turns[: len(turns) - count])
        return ""

    def all_legal_moves(self, arguments: Arguments) -> str:
        state = self.core.record.state_for(self.colour_or_mover(arguments))
        return " ".join(self.spell(legal_moves(self.core.rules, state)))

    def showboard(self, arguments: Arguments) -> str:
        arguments.expect()
        return "\n" + self.core.rules.draw(self.core.record.state)
