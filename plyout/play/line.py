"""One line of a record's tree, from the root, as the board shows it."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from games.appearances import appearance_of
from games.base.record import Record
from games.base.state import State
from games.drawing.appearance import Hop
from games.support.errors import InputError, context, quote
from protocols.records.header import MOVES, point_text
from protocols.records.notation import Notation
from protocols.records.syntax import unescaped
from protocols.records.tree import SETUPS, SHAPES, Node

MOST_MARKS = 2000  # that are drawn


class Played(NamedTuple):
    """What a node does."""

    player: int | None  # None if it makes no move on the board
    name: str
    path: list[Hop]


class Line:
    """A node is read when a line first passes through it, so a faulty variation spoils no other."""

    def __init__(self, notation: Notation, root: Node) -> None:
        self.notation, self.appearance = notation, appearance_of(notation.rules)
        board = self.appearance.board
        self.cells = {cell.name.lower(): cell.name for cell in (board.cells if board else ())}
        self.walk, self.walked = notation.walk(), [root]
        self.walk.enter(root)
        self.played = {root: Played(None, "", [])}
        self.follow([root])

    def __len__(self) -> int:
        """Without the root."""
        return len(self.nodes) - 1

    @property
    def moves(self) -> list[Played]:
        return [self.played[node] for node in self.nodes[1:]]

    @property
    def fork(self) -> int | None:
        """Where it leaves the main line."""
        steps = enumerate(pairwise(self.nodes))
        return next((at for at, (parent, child) in steps if parent.children[0] is not child), None)

    def follow(self, path: Sequence[Node], goes_on: bool = True) -> None:
        """From its last node on by first children, as far as the moves are legal."""
        self.nodes, self.fault = [*path[:-1], *(path[-1].main_line() if goes_on else path[-1:])], ""
        for at, node in enumerate(self.nodes):
            if node not in self.played:
                try:
                    played = self.read(self.walk_to(at - 1), node)
                    self.walk_to(at)
                    self.played[node] = played
                except InputError as error:
                    self.fault, self.walked = str(error), []
                    del self.nodes[at:]

    def check(self, path: Sequence[Node], more: Sequence[Node]) -> None:
        """Of a path and the first of `more`, as the main line. A faulty one would not open."""
        with context("it would leave a fault in the main line"):
            walk = self.notation.walk()
            for node in (*path, *(more[0].main_line() if more else ())):
                walk.enter(node)

    def read(self, state: State, node: Node) -> Played:
        if turn := self.notation.turn(state, node):
            name = self.appearance.spell(state, turn.move)
            return Played(turn.player, name, self.appearance.path(state, turn.move))
        words = [point_text(raw) or "pass" for raw, *_ in node.only(MOVES).values()]
        return Played(None, words[0] if words else "setup" if node.only(SETUPS) else "note", [])

    def choices(self, state: State, node: Node) -> list[Played]:
        """The first move of each variation that goes on from a node."""
        found = []
        for child in node.children:
            found.append(Played(None, "illegal", []))
            with suppress(InputError):
                found[-1] = self.played.get(child) or self.read(state, child)
        return found

    def walk_to(self, number: int) -> State:
        count = len(self.walked)
        if not 0 < count <= number + 1 or self.walked[-1] is not self.nodes[count - 1]:
            self.walk, self.walked = self.notation.walk(), []
        for node in self.nodes[len(self.walked) : number + 1]:
            self.walk.enter(node)
            self.walked.append(node)
        return self.walk.record.state

    def record_to(self, number: int) -> Record:
        """After so many nodes. A record need not alternate, so the next says whose turn it is."""
        self.walk_to(number)
        record = self.walk.position()
        player = self.played[self.nodes[number + 1]].player if number < len(self) else None
        if player not in (None, record.state.player):
            record.give_turn(player or 0)
        return record

    def cells_of(self, raw: str) -> list[str]:
        """None, for a value that names no cell of the board."""
        with suppress(InputError, KeyError):
            return [self.cells[name] for name in self.notation.cells(raw)]
        return []

    def marks(self, node: Node) -> dict[str, str]:
        """Each cell's shape, by its property's name, or its label after a colon."""
        shapes = ((name, raw) for name, values in node.only(SHAPES).items() for raw in values)
        labels = (raw.partition(":") for raw in node.properties.get("LB", ()))
        texts = [*shapes, *((f":{unescaped(text)}", raw) for raw, _, text in labels)][:MOST_MARKS]
        return {cell: mark for mark, raw in texts for cell in self.cells_of(raw)}

    def mark(self, node: Node, shape: str, cell: str) -> None:
        cells = self.appearance.board.cells if self.appearance.board else ()
        if not (
            name := next(
                (c.name for c in cells if cell.lower() in (c.name.lower(), c.note or None)), ""
            )
        ):
            raise InputError(f"{quote(cell)} is not on the board")
        was_there = False
        for other, values in node.only(SHAPES).items():
            for raw in [raw for raw in values if name in self.cells_of(raw)]:
                values.remove(raw)
                values += (self.notation.point(each) for each in self.cells_of(raw) if each != name)
                was_there |= other == shape
            if not values:
                del node.properties[other]
        if not was_there:
            node.properties.setdefault(shape, []).append(self.notation.point(name))
