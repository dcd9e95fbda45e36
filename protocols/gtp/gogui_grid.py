"""A game's cells laid out on GoGui's board, which is square and knows only Go's vertices."""

from collections.abc import Callable
from typing import Any

from games.base.piece_rules import PieceRules
from games.base.rules import Rules
from games.base.state import State
from games.go.rules import COLUMNS
from games.hex.rules import HexRules
from games.support.errors import InputError, quote


class GoGuiGrid:
    """GoGui draws a `hex` board as a rhombus, in which a hexagon's upper rows start further in."""

    def __init__(self, rules: Rules[Any]) -> None:
        start = rules.start()
        assert isinstance(rules, HexRules | PieceRules)
        self.rows: Callable[[Any], list[str]] = rules.rows
        widths = [len(row) for row in self.rows(start)]
        height = len(widths)
        self.side = max(*widths, height)
        self.hexagonal = isinstance(rules, HexRules) or rules.hexagonal
        self.indents = [(max(widths) - width) * (y < height // 2) for y, width in enumerate(widths)]
        vertices = [
            f"{COLUMNS[self.indents[y] + x].upper()}{height - y}"
            for y, width in enumerate(widths)
            for x in range(width)
        ]
        self.vertex_of = dict(zip(rules.names, vertices, strict=True))

    def size(self) -> str:
        return f"{self.side} {self.side} hex" if self.hexagonal else str(self.side)

    def cell_at(self, vertex: str) -> str:
        for cell, known in self.vertex_of.items():
            if known == vertex.upper():
                return cell
        if vertex in ("pass", "swap-pieces"):
            return vertex
        raise InputError(f"{quote(vertex)} is not on the board")

    def board(self, state: State) -> str:
        """X, O and `.`, with `?` for a point that is not part of the game."""
        pairs = zip(self.rows(state), self.indents, strict=True)
        rows = ["?" * indent + row.upper() for row, indent in pairs]
        return "\n".join(row.ljust(self.side, "?") for row in [""] * (self.side - len(rows)) + rows)
