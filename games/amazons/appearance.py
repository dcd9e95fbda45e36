"""How the game of the Amazons is drawn."""

from types import MappingProxyType
from typing import Any

from games.base.rules import Move
from games.drawing.appearance import Piece, PieceAppearance
from games.drawing.board import Board, chequered, rectangle


class AmazonsAppearance(PieceAppearance):
    sides, near_side = ("White", "Black"), 0
    symbols = MappingProxyType(
        {
            "x": Piece("queen", "white", "W"),
            "o": Piece("queen", "black", "B"),
            "a": Piece("flame", "red", "#"),
        }
    )

    def lay_out(self) -> Board:
        cells, labels = rectangle("abcdefghij", 10)
        return Board("squares", chequered(cells), labels, "walnut")

    def placed(self, state: Any) -> Piece:
        return self.symbols["a"]

    def spell(self, state: Any, move: Move) -> str:
        (origin, target), (_, arrow) = self.path(state, move)
        return f"{origin}-{target}/{arrow}"
