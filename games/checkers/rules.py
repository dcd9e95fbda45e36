"""Checkers' notation."""

from types import MappingProxyType

from games.base.errors import InputError
from games.base.piece_rules import Hop, PieceRules, paper_defaults
from games.checkers.state import Position, PositionEvaluation, PositionPlanes
from games.knowledge.catalog import Knowledge


class CheckersRules(PieceRules):
    name = "checkers"
    notation = (
        "A move is its whole path, such as c3d4 or c3e5g7. Capturing is compulsory. "
        "x moves up the board; X and O are kings."
    )
    tuning = paper_defaults(c=1.0, kr=2.8, kq=2.0)
    classic = MappingProxyType(
        {
            "selection": "minimax",
            "selection.c": 0.15,
            "selection.alpha": 0.85,
            "playout": "cutoff",
            "playout.moves": 0,
        }
    )

    position, knowledge = Position, Knowledge(evaluation=PositionEvaluation, planes=PositionPlanes)
    widths = (8,) * 8
    opening = "1o1o1o1o/o1o1o1o1/1o1o1o1o/8/8/x1x1x1x1/1x1x1x1x/x1x1x1x1"
    counts = MappingProxyType({"xk": ("x's pieces", 0, 12), "oq": ("o's pieces", 0, 12)})
    sides = ("xk", "oq")
    looks = MappingProxyType({"k": "X", "q": "O"})
    counter = ("QUIET_PLIES", 80)
    form, example = "CELL(CELL)+", "c3d4 or c3e5g7"
    rule = "a piece steps or jumps diagonally, and only a king goes backward"

    def why_not(self, state: Position, hop: Hop) -> str:
        reason = super().why_not(state, hop)
        origin, target = state.hop(state.legal_steps()[0])
        if reason == self.rule and abs(origin - target) > 9 >= abs(hop[0] - hop[1]):
            return f"a capture is compulsory, such as {self.names[origin]}{self.names[target]}"
        return reason

    def checked(self, cells: str, player: int, counter: int | None) -> int:
        for cell, symbol in enumerate(cells):
            if symbol != "." and sum(divmod(cell, 8)) % 2 == 0:
                raise InputError(f"{self.names[cell]} is a light square")
        if "x" in cells[:8] or "o" in cells[-8:]:
            raise InputError("a man on the far rank must be a king: k for x, q for o")
        return counter or 0

    def moves_left(self, state: Position) -> int:
        return 40
