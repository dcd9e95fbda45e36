"""The Amazons' notation."""

from collections.abc import Iterable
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
    widths, columns, height = (10,) * 10, "abcdefghij", 10
    opening = "3o2o3/10/10/o8o/10/10/x8x/10/10/3x2x3"
    counts = MappingProxyType(each_side("queens", 1, 4) | {"a": ("arrows", 0, 98)})
    looks = MappingProxyType({"x": "X", "o": "O", "a": "#"})
    form, example = r"CELLCELL(/?CELL|\(CELL\))", "d1d7/g7"
    rule = "queens and arrows fly in straight lines, over empty squares only"

    def stones(self, state: Position) -> dict[tuple[int, int], int]:
        """Each (x, y) from the bottom left that is not empty, with its owner, or 2 for an arrow."""
        cells = {(at % 10, 9 - at // 10): symbol for at, symbol in enumerate(state.cells)}
        return {cell: "xoa".index(symbol) for cell, symbol in cells.items() if symbol != "."}

    def set_up(self, stones: Iterable[tuple[tuple[int, int], int]], player: int) -> Position:
        rows = [["."] * 10 for _ in range(10)]
        for (x, y), owner in stones:
            rows[9 - y][x] = "xoa"[owner]
        return self.read_position(["/".join(map("".join, rows)), "xo"[player]])

    def read_hops(self, state: Position, text: str) -> list[Hop]:
        origin, target, arrow = self.read_cells(text)
        return [(origin, target), (NO_CELL, arrow)]

    def write_move(self, state: Position, move: Move) -> str:
        return "/".join(super(AmazonsRules, self).write_move(state, (step,)) for step in move)

    def moves_left(self, state: Position) -> int:
        return max(state.cells.count(".") // 3, 8)
