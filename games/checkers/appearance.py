"""How checkers is drawn."""

from types import MappingProxyType
from typing import Any

from games.base.rules import Move
from games.checkers.fen import NUMBERED
from games.checkers.rules import is_jump
from games.drawing.appearance import Piece, PieceAppearance
from games.drawing.board import Board, chequered, rectangle


class CheckersAppearance(PieceAppearance):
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
        numbers = {cell: str(number) for number, cell in NUMBERED.items()}
        cells = [
            cell._replace(note=numbers.get(at, "")) for at, cell in enumerate(chequered(cells))
        ]
        return Board("squares", cells, labels, "ebony")

    def spell(self, state: Any, move: Move) -> str:
        origin, target = state.hop(move[0])
        path = self.path(state, move)
        sign = "x" if is_jump((origin, target)) else "-"
        return sign.join(map(str, [path[0][0], *(target for _, target in path)]))
