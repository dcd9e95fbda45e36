"""Loads the main line of a Go or Hex record."""

from functools import cache
from itertools import chain, islice
from typing import Any, NamedTuple

from games.base.errors import InputError, quote
from games.base.record import Record, Turn
from games.base.rules import Rules
from games.go.counting import RuleSet
from games.go.rules import GoRules
from games.hex.rules import HexRules
from games.registry import make_rules
from protocols.records.decoding import decode
from protocols.records.dialects import GAME_NUMBERS, Cell, GoReader, Header, HexReader, point_text
from protocols.records.syntax import Property, main_line, place

GAME_NAMES = {number: name for name, number in GAME_NUMBERS.items()}
SETUP = {"AE": None, "AB": 0, "AW": 1}
PLAYERS = {"b": 0, "1": 0, "black": 0, "w": 1, "2": 1, "white": 1}
HEADER_PROPERTIES = 1000
# Each may rebuild the board, so their number bounds the time that a file takes.
MAX_SETUP_VALUES = 10_000

Reader = GoReader | HexReader


class Loaded(NamedTuple):
    record: Record
    rule_set: RuleSet | None
    header: Header


def reader_for(rules: Rules[Any] | None, header: Header) -> Reader:
    number = header.get("GM")
    kind = GAME_NAMES.get(number, f"game number {quote(number)}")
    rules = rules or make_rules(GAME_NAMES.get(number, "go"), {})
    if not isinstance(rules, GoRules | HexRules):
        raise InputError(f"SGF is for go and hex, and the engine is playing {rules.name}")
    if number and kind != rules.name:
        raise InputError(f"it is a record of {kind}, not of {rules.name}")
    return GoReader(rules, header) if isinstance(rules, GoRules) else HexReader(rules, header)


class Replay:
    """Setup stones are gathered until the next move, and then start the record afresh."""

    def __init__(self, reader: Reader) -> None:
        self.reader, self.record = reader, reader.start()
        self.number = 1  # of the next move
        self.changes: dict[Cell, int | None] = {}
        self.player: int | None = None
        self.setup_values = 0
        self.turn = cache(Turn)

    def cells_in(self, text: str) -> list[Cell]:
        """One cell, or the rectangle between two."""
        first, colon, second = text.partition(":")
        (x1, y1), (x2, y2) = self.reader.cell(first), self.reader.cell(second if colon else first)
        xs, ys = range(min(x1, x2), max(x1, x2) + 1), range(min(y1, y2), max(y1, y2) + 1)
        return [(x, y) for x in xs for y in ys]

    def set_up(self, name: str, text: str) -> None:
        if name == "PL" and text not in PLAYERS:
            raise InputError(f"PL must be B or W, not {quote(text)}")
        if name == "PL":
            self.player = PLAYERS[text]
        elif text:
            self.setup_values += 1
            if self.setup_values > MAX_SETUP_VALUES:
                raise InputError(f"the main line has more than {MAX_SETUP_VALUES} setup values")
            self.changes |= dict.fromkeys(self.cells_in(text), SETUP[name])

    def settle(self) -> None:
        """Black stones alone are a handicap: White moves next."""
        rules: Any = self.reader.rules
        if self.changes:
            stones = rules.stones(self.record.state) | self.changes
            placed = [(cell, owner) for cell, owner in stones.items() if owner is not None]
            player = 1 if {owner for _, owner in placed} == {0} else self.record.state.player
            self.record, self.changes = Record(rules, rules.set_up(placed, player)), {}
        if self.player is not None:
            self.record.give_turn(self.player)
            self.player = None

    def play(self, player: int, text: str) -> None:
        self.settle()
        state: Any = self.record.state
        before = state.player
        state.set_turn(player)
        if move := self.reader.move(state, text):
            self.record.push(self.turn(player, move))
        elif before != player:
            state.set_turn(before)
        self.number += 1

    def take(self, each: Property, before_move: int | None) -> int | None:
        """Apply a property. If it holds the move to stop at, return whose that is."""
        if each.name in ("B", "W"):
            for value in each.values():
                if self.number == before_move:
                    return PLAYERS[each.name.lower()]
                self.play(PLAYERS[each.name.lower()], point_text(value))
        elif each.name in SETUP or each.name == "PL":
            for value in each.values():
                self.set_up(each.name, point_text(value))
        return None


def load(content: bytes, rules: Rules[Any] | None, before_move: int | None = None) -> Loaded:
    """The game up to a move number, counted from 1, or to its end.

    It must be of the game of `rules`, which also has the komi if the record gives none.
    """
    text = decode(content)
    properties = main_line(text)
    header = Header(list(islice(properties, HEADER_PROPERTIES)))
    reader = reader_for(rules, header)
    replay, next_player = Replay(reader), None
    for each in chain(header.properties, properties):
        try:
            if next_player is None:
                next_player = replay.take(each, before_move)
        except InputError as error:
            raise InputError(f"{place(text, each.offset)}, move {replay.number}: {error}") from None
    try:
        replay.settle()
    except InputError as error:
        raise InputError(f"the setup before move {replay.number}: {error}") from None
    record = reader.finish(replay.record)
    if next_player is not None:
        record.give_turn(next_player)
    return Loaded(record, reader.rule_set, header)
