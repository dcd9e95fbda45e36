"""The standard numbers of the squares, and PDN's FEN, which lists each side's pieces by them."""

import re

from games.base import grid
from games.base.piece_rules import cell_names
from games.support.errors import InputError, quote

# The cell of each square's standard number. The first player starts on 1 to 12.
NUMBERED = dict(enumerate((cell for cell in range(63, -1, -1) if sum(divmod(cell, 8)) % 2), 1))
# Each colour's man and king in a position string.
SYMBOLS = {"w": "oq", "b": "xk"}
NUMBER_OF = {cell: str(number) for number, cell in NUMBERED.items()}
NAMES = cell_names((8,) * 8, False)
WRAPPED = re.compile(r"""\[ ?fen ?"(.*)" ?\]|"(.*)"|'(.*)'|(.*)""")
SQUARES = re.compile(r"(k?) ?(?:([a-h][1-8])|([0-9]{1,9})(?: ?- ?([0-9]{1,9}))?)")


def numbered(number: int) -> int:
    if number not in NUMBERED:
        raise InputError(f"there is no square {number}; they are numbered from 1 to 32")
    return NUMBERED[number]


def read_squares(text: str) -> tuple[bool, dict[int, str]]:
    """Whether an entry such as `k3`, `1-12` or `c3` is of kings, and its cells with their names."""
    if not (found := SQUARES.fullmatch(text)):
        raise InputError(f"{quote(text)} is not a square such as 18, K30 or 1-12")
    king, name, first, last = found.groups()
    if name:
        return bool(king), {NAMES.index(name): name}
    low, high = int(first), int(last or first)
    if numbered(low) < numbered(high):
        raise InputError(f"the range {low}-{high} runs backward")
    return bool(king), {NUMBERED[number]: str(number) for number in range(low, high + 1)}


def read_fen(text: str) -> list[str]:
    """The fields of the same position's string. Lidraughts ends with `:H0:F1`, a clock for its
    own kinds of draw and the number of the move, which are ignored."""
    bare = WRAPPED.sub(r"\1\2\3\4", text.lower(), count=1).strip().removesuffix(".")
    turn, *parts = (part.strip() for part in bare.split(":"))
    if turn not in SYMBOLS:
        raise InputError(f"a FEN begins with the side to move, B or W, not {quote(turn)}")
    cells = [grid.EMPTY] * 64
    for part in filter(None, parts):
        colour, entries = part[0], part[1:]
        if re.fullmatch("[hf][0-9]+|[bw]", part):
            continue
        if colour not in SYMBOLS:
            raise InputError(f"a list of pieces begins with B or W, not {quote(part)}")
        for are_kings, squares in (read_squares(each.strip()) for each in entries.split(",")):
            for cell, name in squares.items():
                if cells[cell] != grid.EMPTY:
                    raise InputError(f"square {name} is named twice")
                cells[cell] = SYMBOLS[colour][are_kings]
    rows = ("".join(cells[start : start + 8]) for start in range(0, 64, 8))
    return ["/".join(rows), SYMBOLS[turn][0]]


def write_fen(cells: str, player: int) -> str:
    def pieces(symbols: str) -> str:
        held = ((number, cells[cell]) for number, cell in NUMBERED.items())
        return ",".join(f"{'K' * symbols.index(each)}{at}" for at, each in held if each in symbols)

    return f"{'BW'[player]}:W{pieces(SYMBOLS['w'])}:B{pieces(SYMBOLS['b'])}"
