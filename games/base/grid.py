"""Text for boards made of rows: position strings, cell names and drawings.

A board here is a list of rows from the top, each a string with `.` for an empty cell. In a
position string the rows are joined by `/`, and a run of empty cells is written as its length.
"""

import re
from collections.abc import Sequence

from games.support.errors import InputError, quote

EMPTY = "."
STONES = "xo"
CELL = re.compile(r"([a-z])([1-9][0-9]?)")


def pack_rows(rows: Sequence[str]) -> str:
    return re.sub(r"\.+", lambda run: str(len(run[0])), "/".join(rows))


def unpack_rows(text: str, widths: Sequence[int], pieces: str) -> list[str]:
    packed = text.split("/")
    if len(packed) != len(widths):
        raise InputError(f"the position has {len(packed)} rows, and the board has {len(widths)}")
    rows = []
    for number, (row, width) in enumerate(zip(packed, widths, strict=True), start=1):
        if stray := re.search(rf"[^0-9.{re.escape(pieces)}]|[0-9]{{3}}", row):
            valid = ", ".join(pieces)
            raise InputError(f"row {number} holds {quote(stray[0])}; valid: {valid}, a count")
        cells = re.sub(r"[0-9]+", lambda run: EMPTY * int(run[0]), row)
        if len(cells) != width:
            raise InputError(f"row {number} has {len(cells)} cells, and the board has {width}")
        rows.append(cells)
    return rows


def stones_in(rows: Sequence[str]) -> list[tuple[tuple[int, int], int]]:
    """Each stone's (column, row) and owner."""
    return [
        ((x, y), STONES.index(cell))
        for y, row in enumerate(rows)
        for x, cell in enumerate(row)
        if cell in STONES
    ]


def split_fields(fields: Sequence[str], form: str, defaults: Sequence[str] = ()) -> list[str]:
    """The fields that `form` names, of which the last may be left to their defaults."""
    missing = len(form.split()) - len(fields)
    if not 0 <= missing <= len(defaults):
        raise InputError(f"a position is written {form}")
    return [*fields, *defaults[len(defaults) - missing :]]


def read_turn(text: str) -> int:
    if text.lower() not in tuple(STONES):
        raise InputError(f"the side to move must be x or o, not {quote(text)}")
    return STONES.index(text.lower())


def read_cell(text: str, columns: str, height: int) -> tuple[int, int]:
    """The zero-based column and row of a name such as `c4`."""
    match = CELL.fullmatch(text)
    if not match or match[1] not in columns or int(match[2]) > height:
        corner = f"{columns[-1]}{height}"
        raise InputError(f"{quote(text)} is not on the board, which runs from a1 to {corner}")
    return columns.index(match[1]), int(match[2]) - 1


def symbol(owner: int | None) -> str:
    return EMPTY if owner is None else STONES[owner]


def draw_square(rows: Sequence[str], columns: str) -> str:
    """A drawing with rank 1 at the bottom."""
    header = "   " + " ".join(columns)
    ranks = range(len(rows), 0, -1)
    lines = [f"{rank:2} {' '.join(row)} {rank}" for rank, row in zip(ranks, rows, strict=True)]
    return "\n".join([header, *lines, header])
