"""How an m,n,k game is drawn."""

from string import ascii_lowercase
from types import MappingProxyType

from games.drawing.appearance import Piece, PieceAppearance
from games.drawing.board import Board, rectangle


class TicTacToeAppearance(PieceAppearance):
    sides = ("X", "O")
    symbols = MappingProxyType({"x": Piece("cross", "red", "X"), "o": Piece("nought", "blue", "O")})

    def lay_out(self) -> Board:
        width, height = self.rules.options["size"]
        return Board("tiles", *rectangle(ascii_lowercase[:width], height), "paper")
