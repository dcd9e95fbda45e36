"""How Breakthrough is drawn."""

from types import MappingProxyType

from games.drawing.board import Board, chequered, rectangle
from games.drawing.look import Piece, PieceLook


class BreakthroughLook(PieceLook):
    sides, near_side = ("White", "Black"), 0
    symbols = MappingProxyType({"x": Piece("pawn", "white", "W"), "o": Piece("pawn", "black", "B")})

    def lay_out(self) -> Board:
        cells, labels = rectangle("abcdefgh", 8)
        return Board("squares", chequered(cells), labels, "slate")
