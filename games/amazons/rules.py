"""The Amazons' notation."""

from types import MappingProxyType

from games.amazons.state import Position, PositionEvaluation, PositionPlanes
from games.base.piece_rules import NO_CELL, Hop, PieceRules, each_side, paper_defaults
from games.base.rules import Move
from games.knowledge.catalog import Knowledge


class AmazonsRules(PieceRules):
    name = "amazons"
    notation = (
        "A move is a queen's move, a slash and the square of its arrow, such as d1d7/g7. "
        "An arrow (#) blocks its square for good, and a player who cannot move loses."
    )
    tuning = MappingProxyType(
        {
            **paper_defaults(c=0.4, kr=2.2, kq=1.6),
            "level.efforts": (0.65, 1.4, 2.9, 6, 13, 32, 87, 230, 650),
        }
    )
    classic = MappingProxyType(
        {
            "selection": "minimax",
            "selection.c": 0.2,
            "selection.alpha": 0.4,
            "playout": "cutoff",
            "playout.moves": 0,
        }
    )
    network = MappingProxyType({"selection.c": 0.7, "selection.fpu": 0.0, "evaluator.batch": 2})

    position, knowledge = Position, Knowledge(evaluation=PositionEvaluation, planes=PositionPlanes)
    widths = (10,) * 10
    opening = "3o2o3/10/10/o8o/10/10/x8x/10/10/3x2x3"
    counts = MappingProxyType(each_side("queens", 1, 4) | {"a": ("arrows", 0, 98)})
    looks = MappingProxyType({"x": "X", "o": "O", "a": "#"})
    form, example = r"CELLCELL(/?CELL|\(CELL\))", "d1d7/g7"
    rule = "queens and arrows fly in straight lines, over empty squares only"

    def read_hops(self, state: Position, text: str) -> list[Hop]:
        origin, target, arrow = self.read_cells(text)
        return [(origin, target), (NO_CELL, arrow)]

    def write_move(self, state: Position, move: Move) -> str:
        return "/".join(super(AmazonsRules, self).write_move(state, (step,)) for step in move)

    def moves_left(self, state: Position) -> int:
        return max(state.cells.count(".") // 3, 8)
