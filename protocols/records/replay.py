"""Plays a line of a record out, with its setup."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from games.base.record import Record, Turn
from games.base.state import State
from games.go.state import GoState
from games.support.errors import InputError, context, quote
from protocols.records.dialects import PASSES, Cell, Reader
from protocols.records.header import MOVES, point_text

COLOURS = {"b": "B", "1": "B", "black": "B", "w": "W", "2": "W", "white": "W"}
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

    def __init__(self, reader: Reader) -> None:
        self.reader, self.record = reader, reader.start()
        self.number = 1  # of the next move
        self.changes: dict[Cell, int | None] = dict.fromkeys(reader.cleared)
        self.player: int | None = None
        self.setup_values = self.setups = 0
        self.turn = cache(Turn)

    def set_up(self, name: str, text: str) -> None:
        if name == "PL" and text not in COLOURS:
            raise InputError(f"PL must be B or W, not {quote(text)}")
        if name == "PL":
            self.player = self.reader.colours.index(COLOURS[text])
        elif text:
            self.setup_values += 1
            if self.setup_values > MAX_SETUP_VALUES:
                raise InputError(f"a line has more than {MAX_SETUP_VALUES} setup values")
            self.changes |= dict.fromkeys(self.reader.cells_in(text), self.reader.owners[name])

    def settle(self) -> None:
        if self.changes:
            self.setups += 1
            if self.setups > MAX_SETUPS:
                raise InputError(f"a line has setup in more than {MAX_SETUPS} places")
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

    def play(self, player: int, text: str) -> None:
        self.settle()
        state: Any = self.record.state
        before = state.player
        state.set_turn(player)
        if move := self.reader.move(state, text):
            self.record.push(self.turn(player, move))
        else:
            self.record.give_turn(1 - player if text in PASSES else before)
        self.number += 1

    def take(self, name: str, raw: str) -> None:
        """Apply a property's value, if it changes the position."""
        if name in MOVES:
            self.play(self.reader.colours.index(name), point_text(raw))
        elif name in self.reader.owners or name == "PL":
            self.set_up(name, point_text(raw))

    def finish(self, next_player: int | None = None) -> Record:
        with context(f"the setup before move {self.number}"):
            self.settle()
        player = self.record.state.player if next_player is None else next_player
        record = self.reader.finish(self.record)
        if next_player is not None or record.state.player != player:
            record.give_turn(player)
        return record
