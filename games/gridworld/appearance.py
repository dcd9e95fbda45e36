"""How the grid world is drawn."""

import math
from string import ascii_lowercase
from types import MappingProxyType
from typing import Any

from games.base.rules import Move
from games.drawing.appearance import Hop, Piece, PieceAppearance
from games.drawing.board import Board, rectangle
from games.gridworld.rules import DIRECTIONS, STEP_LIMIT


class GridWorldAppearance(PieceAppearance):
    sides, emblems = ("The walker",), (Piece("walker", "blue", "P"),)
    directions = DIRECTIONS
    symbols = MappingProxyType(
        {
            "p": emblems[0],
            "k": Piece("key", "gold", "K"),
            "h": Piece("hole", "black", "O"),
            "w": Piece("finder", "blue", "*"),
            "f": Piece("fallen", "blue", "@"),
        }
    )

    def lay_out(self) -> Board:
        width, height = self.rules.options["size"]
        return Board("tiles", rectangle(ascii_lowercase[:width], height)[0], (), "paper")

    def path(self, state: Any, move: Move) -> list[Hop]:
        """A step over the edge appears on the other side, and does not cross the board."""
        spots = self.board.spots
        return [
            (origin if math.dist(spots[str(origin)], spots[str(target)]) == 1 else None, target)
            for origin, target in super().path(state, move)
        ]

    def spell(self, state: Any, move: Move) -> str:
        return self.rules.write_move(state, move)

    def remark(self, state: Any, player: int) -> str:
        return f"{STEP_LIMIT - state.counter} steps left"
