"""How checkers is drawn."""

from types import MappingProxyType
from typing import Any

from games.base.rules import Move
from games.checkers.fen import NUMBER_OF
from games.checkers.rules import NUMERIC, CheckersRules, is_jump
from games.drawing.appearance import Piece, PieceAppearance
from games.drawing.board import Board, chequered, rectangle


class CheckersAppearance(PieceAppearance):
    rules: CheckersRules
    sides, near_side = ("Red", "White"), 0
    symbols = MappingProxyType(
        {
            "x": Piece("man", "red", "r"),
            "o": Piece("man", "white", "w"),
            "k": Piece("king", "red", "R"),
            "q": Piece("king", "white", "W"),
        }
    )

    def lay_out(self) -> Board:
        cells, labels = rectangle("abcdefgh", 8)
        cells = [
            cell._replace(note=NUMBER_OF.get(at, "")) for at, cell in enumerate(chequered(cells))
        ]
        return Board("squares", cells, labels, "ebony")

    def spell(self, state: Any, move: Move) -> str:
        if self.rules.spelling == NUMERIC:
            return self.rules.write_move(state, move)
        sign = "x" if is_jump(state.hop(move[0])) else "-"
        return sign.join(self.rules.names[cell] for cell in self.rules.cells_along(state, move))
