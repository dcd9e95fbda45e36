"""Plays the main line of a record out, with its setup."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from games.base.record import Record, Turn
from games.base.state import State
from games.go.state import GoState
from games.support.errors import InputError, context, quote
from protocols.records.dialects import PASSES, Cell, GoReader, HexReader
from protocols.records.game_names import SWAPS
from protocols.records.header import MOVES, point_text
from protocols.records.syntax import Property

SETUP = {"AE": None, "AB": 0, "AW": 1}
PLAYERS = {"b": 0, "1": 0, "black": 0, "w": 1, "2": 1, "white": 1}
# Each may cover the board, or rebuild it, so their numbers bound the time that a file takes.
MAX_SETUP_VALUES = 10_000
MAX_SETUPS = 2000


class StoneSetup(NamedTuple):
    """Stones that are added or removed between two moves. No removed stone is a prisoner."""

    owners: Mapping[Cell, int | None]
    player: int

    def applied(self, rules: Any, state: State) -> State:
        stones = rules.stones(state) | dict(self.owners)
        placed = [(cell, owner) for cell, owner in stones.items() if owner is not None]
        after: State = rules.set_up(placed, self.player)
        if isinstance(after, GoState) and isinstance(state, GoState):
            after.follow(state)
        return after


class Replay:
    """Setup stones are gathered until the next move."""

    def __init__(self, reader: GoReader | HexReader) -> None:
        self.reader, self.record = reader, reader.start()
        self.number = 1  # of the next move
        self.numbers: list[int] = []  # of the record's turns
        self.offsets: list[int] = []  # of the record's turns, in the text
        # What leaves the board as it is, by the number of the last move.
        self.others: dict[int, list[Property]] = {}
        self.changes: dict[Cell, int | None] = {}
        self.player: int | None = None
        self.setup_values = self.setups = 0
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
        if self.changes:
            self.setups += 1
            if self.setups > MAX_SETUPS:
                raise InputError(f"the main line has setup in more than {MAX_SETUPS} places")
            (self.change_position if self.record.turns else self.change_start)()
        if self.player is not None:
            self.record.give_turn(self.player)
        self.changes, self.player = {}, None

    def change_start(self) -> None:
        """Black stones alone are a handicap: White moves next."""
        rules: Any = self.reader.rules
        state = self.record.state
        owners = set((rules.stones(state) | self.changes).values()) - {None}
        setup = StoneSetup(self.changes, 1 if owners == {0} else state.player)
        self.record = Record(rules, setup.applied(rules, state))

    def change_position(self) -> None:
        """What left the board as it was, such as a resignation, may stand between two setups."""
        earlier = self.record.setups.get(len(self.record.turns))
        owners = dict(earlier.owners) if isinstance(earlier, StoneSetup) else {}
        player = self.record.state.player if self.player is None else self.player
        self.record.set_up(StoneSetup(owners | self.changes, player))

    def play(self, player: int, each: Property) -> None:
        self.settle()
        state: Any = self.record.state
        before, text = state.player, point_text(each.raw)
        state.set_turn(player)
        if move := self.reader.move(state, text):
            self.record.push(self.turn(player, move))
            self.numbers.append(self.number)
            self.offsets.append(each.offset)
        else:
            self.record.give_turn(1 - player if text in PASSES else before)
            word = "swap-sides" if text in SWAPS else text
            self.others[self.number] = [Property("BW"[player], word, each.offset)]
        self.number += 1

    def take(self, each: Property, before_move: int | None) -> int | None:
        """Apply a property. If it is the move to stop at, return whose that is."""
        if each.name in MOVES:
            player = int(each.name != self.reader.first_colour)
            if self.number == before_move:
                return player
            self.play(player, each)
        elif each.name in SETUP or each.name == "PL":
            self.set_up(each.name, point_text(each.raw))
        else:
            self.others.setdefault(self.number - 1, []).append(each)
        return None

    def finish(self, next_player: int | None) -> Record:
        with context(f"the setup before move {self.number}"):
            self.settle()
        player = self.record.state.player if next_player is None else next_player
        record = self.reader.finish(self.record)
        del self.numbers[: len(self.numbers) - len(record.turns)]
        if next_player is not None or record.state.player != player:
            record.give_turn(player)
        return record
