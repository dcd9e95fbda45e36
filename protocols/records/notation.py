"""What a record's nodes mean: the moves that they make, and the cells that they name."""

from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from typing import Any

from games.base.record import Record, Turn, read_move
from games.base.rules import Move, Rules
from games.base.state import State
from games.support.errors import InputError, context
from protocols.records.dialects import Reader
from protocols.records.header import MOVES, point_text
from protocols.records.replay import Replay
from protocols.records.syntax import escaped, unescaped
from protocols.records.tree import Node
from protocols.records.writer import point


class Walk:
    """Down one line of a tree, from its root."""

    def __init__(self, notation: "Notation") -> None:
        self.notation, self.record = notation, Record(notation.rules, notation.start.copy())

    def enter(self, node: Node) -> None:
        if turn := self.notation.turn(self.record.state, node):
            self.record.push(turn)

    def position(self) -> Record:
        """A copy of the game so far."""
        return self.record.copy()


class Notation:
    """The game's own, as in JSON and PDN. Every node but the root is a move."""

    colours = "BW"  # SGF's letters for the first player and the second

    def __init__(self, rules: Rules[Any], start: State, suffix: str) -> None:
        self.rules, self.start, self.suffix = rules, start, suffix
        self.turns: dict[Node, Turn] = {}  # since a user's rules may be slow to read a move

    def walk(self) -> Walk:
        return Walk(self)

    def turn(self, state: State, node: Node) -> Turn | None:
        """From the position before the node. None if it makes no move on the board."""
        if node.move and node not in self.turns:
            with context("illegal move"):
                self.turns[node] = Turn(state.player, read_move(self.rules, state, node.move))
        return self.turns.get(node)

    def node_for(self, state: State, move: Move) -> Node:
        node = Node(move=self.rules.write_move(state, move))
        self.turns[node] = Turn(state.player, move)
        return node

    def child_for(self, state: State, parent: Node, move: Move) -> Node:
        """The one that makes a move. It is added if there is none."""
        for child in parent.children:
            with suppress(InputError):
                if self.turn(state, child) == (state.player, move):
                    return child
        return parent.add(self.node_for(state, move))

    def cells(self, raw: str) -> Iterator[str]:
        """The names of those that a property's value covers, in lower case."""
        yield unescaped(raw).lower()

    def point(self, cell: str) -> str:
        return escaped(cell)


class SgfWalk(Walk):
    def __init__(self, reader: Reader) -> None:
        self.replay = Replay(copy(reader))
        self.record = self.replay.record

    def enter(self, node: Node) -> None:
        for name, values in node.bare().properties.items():
            for raw in values:
                self.replay.take(name, raw)
        self.replay.settle()
        self.record = self.replay.record

    def position(self) -> Record:
        return self.replay.finish().copy()


class SgfNotation(Notation):
    def __init__(self, reader: Reader) -> None:
        super().__init__(reader.rules, reader.rules.start(), ".sgf")
        self.reader, self.colours = reader, reader.colours

    def walk(self) -> Walk:
        return SgfWalk(self.reader)

    def turn(self, state: State, node: Node) -> Turn | None:
        for colour, (raw,) in node.only(MOVES).items():
            (state := state.copy()).set_turn(player := self.colours.index(colour))
            if move := copy(self.reader).move(state, point_text(raw)):
                return Turn(player, move)
        return None

    def node_for(self, state: State, move: Move) -> Node:
        text = self.point(self.rules.write_move(state, move))
        return Node({self.colours[state.player]: [text]})

    def cells(self, raw: str) -> Iterator[str]:
        for x, y in self.reader.cells_in(point_text(raw)):
            yield f"{self.reader.rules.columns[x]}{y + 1}"

    def point(self, cell: str) -> str:
        return point(self.rules.name, self.reader.rules.height, cell)
