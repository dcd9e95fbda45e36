"""A game's cells laid out on GoGui's board, which knows only Go's vertices."""

from collections.abc import Callable
from typing import Any

from games.errors import InputError, quote
from games.go.rules import COLUMNS
from games.hex.rules import HexRules
from games.pieces import PieceRules
from games.rules import Rules
from games.state import State


class GoGuiGrid:
    """GoGui draws a `hex` board as a rhombus, in which a hexagon's upper rows start further in."""

    def __init__(self, rules: Rules[Any]) -> None:
        assert isinstance(rules, HexRules | PieceRules)
        self.rows: Callable[[Any], list[str]] = rules.rows
        rows = self.rows(rules.start())
        self.width, self.height = max(map(len, rows)), len(rows)
        self.hexagonal = isinstance(rules, HexRules) or rules.hexagonal
        self.indents = [
            self.width - len(row) if y < self.height // 2 else 0 for y, row in enumerate(rows)
        ]
        vertices = [
            f"{COLUMNS[indent + x].upper()}{self.height - y}"
            for y, (row, indent) in enumerate(zip(rows, self.indents, strict=True))
            for x in range(len(row))
        ]
        self.vertex_of: dict[str, str] = dict(zip(rules.names, vertices, strict=True))

    def size(self) -> str:
        if self.hexagonal:
            return f"{self.width} {self.height} hex"
        return str(self.width) if self.width == self.height else f"{self.width} {self.height}"

    def cell_at(self, vertex: str) -> str:
        for cell, known in self.vertex_of.items():
            if known == vertex.upper():
                return cell
        if vertex in ("pass", "swap-pieces"):
            return vertex
        raise InputError(f"{quote(vertex)} is not on the board")

    def board(self, state: State) -> str:
        """X, O and `.`, with `?` for a point that is not part of the game."""
        return "\n".join(
            ("?" * indent + row.upper()).ljust(self.width, "?")
            for row, indent in zip(self.rows(state), self.indents, strict=True)
        )
