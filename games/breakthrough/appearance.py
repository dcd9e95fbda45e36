"""How Breakthrough is drawn."""

from types import MappingProxyType

from games.drawing.appearance import Piece, PieceAppearance
from games.drawing.board import Board, chequered, rectangle


class BreakthroughAppearance(PieceAppearance):
    sides, near_side = ("White", "Black"), 0
    symbols = MappingProxyType({"x": Piece("pawn", "white", "W"), "o": Piece("pawn", "black", "B")})

    def lay_out(self) -> Board:
        cells, labels = rectangle("abcdefgh", 8)
        return Board("squares", chequered(cells), labels, "slate")
