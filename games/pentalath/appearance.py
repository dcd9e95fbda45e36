"""How Pentalath is drawn."""

from types import MappingProxyType

from games.drawing.appearance import Piece, PieceAppearance
from games.drawing.board import Board, centred_rows


class PentalathAppearance(PieceAppearance):
    sides = ("Black", "White")
    symbols = MappingProxyType(
        {"x": Piece("counter", "black", "X"), "o": Piece("counter", "white", "O")}
    )

    def lay_out(self) -> Board:
        return Board("hexagons", *centred_rows(self.rules.widths))
