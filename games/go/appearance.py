"""How Go is drawn."""

from games.drawing.appearance import STONES, Appearance, Hop, Piece, symbols_of
from games.drawing.board import Board, rectangle
from games.go.rules import GoRules
from games.go.state import GoState


def star_lines(length: int) -> set[int]:
    edge = 3 if length >= 12 else 2
    return {edge, length - 1 - edge} if length >= 7 else set()


def is_star(x: int, y: int, width: int, height: int) -> bool:
    """The corners' and the centre, and on a large board the sides'."""
    across, down = 2 * x == width - 1, 2 * y == height - 1
    if min(width, height) < 15:
        return (across and down) or (x in star_lines(width) and y in star_lines(height))
    return (across or x in star_lines(width)) and (down or y in star_lines(height))


class GoAppearance(Appearance):
    sides, emblems, symbols = ("Black", "White"), STONES, symbols_of(STONES)

    def __init__(self, rules: GoRules) -> None:
        super().__init__(rules)
        width, height = rules.options["size"]
        cells, labels = rectangle(rules.columns.upper(), height)
        cells = [
            cell._replace(tint="star" * is_star(int(cell.x), int(cell.y), width, height))
            for cell in cells
        ]
        self.board = Board("lines", cells, labels)

    def name(self, x: int, y: int) -> str:
        return f"{self.rules.columns[x].upper()}{y + 1}"

    def pieces(self, state: GoState) -> dict[str, Piece]:
        return {self.name(*cell): STONES[owner] for cell, owner in self.rules.stones(state).items()}

    def hop(self, state: GoState, step: int) -> Hop:
        return None, None if step == state.pass_step else self.name(*state.cell_of(step))

    def remark(self, state: GoState, player: int) -> str:
        captures = f"{state.captures_by(player)} captured"
        return f"{captures}, komi {state.komi:g}" if player else captures
