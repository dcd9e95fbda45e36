"""How Cannon is drawn."""

from types import MappingProxyType
from typing import Any

from games.drawing.appearance import Piece, PieceAppearance
from games.drawing.board import Board, rectangle


class CannonAppearance(PieceAppearance):
    sides, near_side = ("Black", "White"), 0
    symbols = MappingProxyType(
        {
            "x": Piece("man", "black", "x"),
            "o": Piece("man", "white", "o"),
            "t": Piece("town", "black", "X"),
            "u": Piece("town", "white", "O"),
        }
    )

    def lay_out(self) -> Board:
        return Board("lines", *rectangle("abcdefghij", 10))

    def placed(self, state: Any) -> Piece | None:
        """A shot places nothing."""
        town = "tu"[state.player]
        return None if town in state.cells else self.symbols[town]
