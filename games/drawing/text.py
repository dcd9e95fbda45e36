"""Draws a position for a terminal, two columns to a cell unless its text needs more."""

from collections.abc import Collection, Mapping

from games.drawing.appearance import Piece
from games.drawing.board import Board, Cell

# ANSI's codes. Black and white pieces get hues that show on any background.
CODES = {
    "black": "1;36", "white": "1;33", "red": "1;31", "blue": "1;34", "gold": "33", "green": "1;32",
    "grey": "1",
}  # fmt: skip
FAINT = "2"
KEY_GAP = 5  # in cells, from the board's last column to the first of its key


def empty(cell: Cell, has_notes: bool) -> str:
    if cell.tint == "star":
        return "+"
    # Where some cells are numbered, the others are not played on.
    return " " if has_notes and not cell.note else "."


def shift_of(board: Board, label: str, x: float, y: float) -> int:
    """A label beside a row stands a little off it, and one above or below stays in its column."""
    if not -0.5 < y < board.extent[1] + 0.5:
        return 0
    return -len(label) if x < min(cell.x for cell in board.cells if abs(cell.y - y) < 0.5) else 1


def draw(
    board: Board, pieces: Mapping[str, Piece], marked: Collection[str] = (), colour: bool = False
) -> str:
    """The marked cells stand in brackets. If cells are numbered, a key stands on the right."""
    letters: dict[tuple[int, int], tuple[str, str]] = {}
    texts = [text for text, _, y in board.labels if y < -0.5] + [p.letter for p in pieces.values()]
    width, has_notes = max(map(len, [".", *texts])), any(cell.note for cell in board.cells)
    key_left = board.extent[0] + KEY_GAP

    def put(x: float, y: float, text: str, code: str = "", shift: int = 0) -> None:
        row, column = round(y / board.row_height), round((width + 1) * x) + shift
        letters.update({(row, column + index): (each, code) for index, each in enumerate(text)})

    for text, x, y in board.labels:
        put(x, y, text, FAINT, shift_of(board, text, x, y))
    for cell in board.cells:
        if piece := pieces.get(cell.name):
            put(cell.x, cell.y, piece.letter, CODES[piece.colour])
        else:
            put(cell.x, cell.y, empty(cell, has_notes), FAINT)
        put(key_left + cell.x, cell.y, cell.note, "" if piece else FAINT, 1 - len(cell.note))
        if cell.name in marked:
            put(cell.x, cell.y, "(", shift=-1)
            put(cell.x, cell.y, ")", shift=width)

    def shown(letter: str, code: str) -> str:
        return f"\x1b[{code}m{letter}\x1b[0m" if colour and code else letter

    rows, columns = (range(min(each), max(each) + 1) for each in zip(*letters, strict=True))
    return "\n".join(
        " " + "".join(shown(*letters.get((row, column), (" ", ""))) for column in columns).rstrip()
        for row in rows
    )
