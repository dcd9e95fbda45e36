"""How Chinese checkers is drawn."""

from types import MappingProxyType

from games.drawing.appearance import Piece, PieceAppearance
from games.drawing.board import Board, centred_rows


class ChineseCheckersAppearance(PieceAppearance):
    sides, near_side = ("Red", "Blue"), 1
    symbols = MappingProxyType(
        {"x": Piece("marble", "red", "R"), "o": Piece("marble", "blue", "B")}
    )

    def lay_out(self) -> Board:
        cells, labels = centred_rows(self.rules.widths)
        homes = dict.fromkeys("abc", "red") | dict.fromkeys("klm", "blue")
        return Board(
            "holes", [cell._replace(tint=homes.get(cell.name[0], "")) for cell in cells], labels
        )
