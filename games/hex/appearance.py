"""How Hex is drawn."""

from types import MappingProxyType

from games.drawing.appearance import Appearance, Hop, Piece, symbols_of
from games.drawing.board import HEXAGON_ROW, Board, Border, Cell, Label
from games.hex.rules import SWAP_NAME, HexRules
from games.hex.state import SWAP, HexState

STONES = Piece("counter", "black", "X"), Piece("counter", "white", "O")
# How far the labels stand from the cells, clear of the borders.
OUTSIDE = 1.35


def spot(x: float, y: float) -> tuple[float, float]:
    return x + y / 2, y * HEXAGON_ROW


class HexAppearance(Appearance):
    sides, emblems, symbols = ("Black", "White"), STONES, symbols_of(STONES)
    aliases = MappingProxyType({"swap": SWAP_NAME})

    def __init__(self, rules: HexRules) -> None:
        super().__init__(rules)
        width, height, names = rules.width, rules.height, rules.names
        places = ((x, y) for y in range(height) for x in range(width))
        # Every other ring is shaded, so that a cell's row from the edge is seen at a glance.
        cells = [
            Cell(name, *spot(x, y), "dark" * (min(x, y, width - 1 - x, height - 1 - y) % 2))
            for name, (x, y) in zip(names, places, strict=True)
        ]
        labels = [
            Label(column, *spot(x, y))
            for x, column in enumerate(rules.columns)
            for y in (-OUTSIDE, height - 1 + OUTSIDE)
        ]
        labels += [
            Label(str(y + 1), *spot(x, y))
            for y in range(height)
            for x in (-OUTSIDE, width - 1 + OUTSIDE)
        ]
        corners = names[0], names[width - 1], names[-1], names[-width]
        borders = [Border(STONES[side % 2].colour, name) for side, name in enumerate(corners)]
        self.board = Board("hexagons", cells, labels, borders=borders)

    def name(self, x: int, y: int) -> str:
        return f"{self.rules.columns[x]}{y + 1}"

    def pieces(self, state: HexState) -> dict[str, Piece]:
        return {self.name(*cell): STONES[owner] for cell, owner in self.rules.stones(state).items()}

    def hop(self, state: HexState, step: int) -> Hop:
        return None, None if step == SWAP else self.name(*state.cell_of(step))

    def remark(self, state: HexState, player: int) -> str:
        return ("top to bottom", "left to right")[player]
