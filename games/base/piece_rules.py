"""The text side that the games built on position.pxi share: cell names, moves and positions."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import accumulate, pairwise
from string import ascii_lowercase
from types import MappingProxyType
from typing import TYPE_CHECKING

from games.base import grid
from games.base.rules import Move, Rules
from games.support.errors import InputError, quote
from games.support.keys import Integer

if TYPE_CHECKING:
    from games.base.position import Position

NO_CELL = -1
# A step's origin and target.
Hop = tuple[int, int]
# What players write between two cells, as in c3-d4 and c3xe5.
SIGN = re.compile(r"(?<=[0-9])[-–x×:](?=[a-z][0-9])")


class PieceRules(Rules["Position"]):
    """Cells are numbered row by row from the top left, as a position string lists them."""

    position: "type[Position]"
    widths: Sequence[int]  # of the rows
    opening: str  # the rows of the start position
    hexagonal = False  # whether rows are centred and lettered, and their cells numbered
    shape: tuple[int, ...] = ()  # what the compiled position needs to know of the options

    # Each set of symbols, with its name and how few and how many a position may hold.
    counts: Mapping[str, tuple[str, int, int]]
    sides = ("x", "o")  # each player's movable pieces
    looks: Mapping[str, str] = MappingProxyType({"x": "X", "o": "O"})
    counter: tuple[str, int] | None = None  # the name and limit of a position's third field

    form: str  # a regular expression for a move
    example: str
    rule: str  # why a move that passes the general checks is illegal

    @property
    def names(self) -> list[str]:
        return cell_names(tuple(self.widths), self.hexagonal)

    def start(self) -> "Position":
        return self.read_position([self.opening, "x"])

    def read_cells(self, text: str) -> list[int]:
        if not re.fullmatch(self.form.replace("CELL", "[a-z][0-9]+"), SIGN.sub("", text)):
            raise InputError(f"{quote(text)} is not a move such as {self.example}")
        names = re.findall("[a-z][0-9]+", text)
        for name in names:
            if name not in self.names:
                raise InputError(f"{quote(name)} is not on the board")
        return [self.names.index(name) for name in names]

    def read_hops(self, state: "Position", text: str) -> list[Hop]:
        cells = self.read_cells(text)
        return list(pairwise(cells)) or [(NO_CELL, cells[0])]

    def read_move(self, state: "Position", text: str) -> Move:
        after = state.copy()
        move: list[int] = []
        for hop in self.read_hops(state, text):
            if move and not after.partial:
                raise InputError(f"{quote(text)} goes on after the move has ended")
            step = next((step for step in after.legal_steps() if after.hop(step) == hop), None)
            if step is None:
                raise InputError(f"{quote(text)}: {self.why_not(after, hop)}")
            move.append(step)
            after.advance(step)
        if after.partial:
            raise InputError(f"{quote(text)} stops before the move has ended")
        return tuple(move)

    def why_not(self, state: "Position", hop: Hop) -> str:
        (origin, target), cells, own = hop, state.cells, self.sides[state.player]
        if origin != NO_CELL and cells[origin] not in own:
            return f"the player to move has no piece that can move on {self.called(origin)}"
        if target != NO_CELL and cells[target] != grid.EMPTY and not self.may_capture(state, hop):
            return f"{self.called(target)} is occupied"
        return self.rule

    def called(self, cell: int) -> str:
        """In a message."""
        return self.names[cell]

    def may_capture(self, state: "Position", hop: Hop) -> bool:
        """Whether the piece on the target is of a kind that this player could take."""
        return False

    def cells_along(self, state: "Position", move: Move) -> list[int]:
        cells = [state.hop(move[0])[0], *(state.hop(step)[1] for step in move)]
        return [cell for cell in cells if cell != NO_CELL]

    def write_move(self, state: "Position", move: Move) -> str:
        return "".join(self.names[cell] for cell in self.cells_along(state, move))

    def read_position(self, fields: list[str]) -> "Position":
        label, limit = self.counter or ("", 0)
        rows, turn, *count = grid.split_fields(fields, f"ROWS SIDE {label}", [""] * bool(label))
        symbols = "".join(dict.fromkeys("".join(self.counts)))
        cells = "".join(grid.unpack_rows(rows.lower(), self.widths, symbols))
        for symbols, (name, least, most) in self.counts.items():
            Integer(least, most).parse(f"the number of {name}", sum(map(cells.count, symbols)))
        player = grid.read_turn(turn)
        counter = Integer(0, limit).parse(label, count[0]) if any(count) else None
        return self.position(cells, player, self.checked(cells, player, counter), self.shape)

    def checked(self, cells: str, player: int, counter: int | None) -> int:
        """Refuse a position that the game cannot have; return its counter, which may be missing."""
        return counter or 0

    def rows(self, state: "Position") -> list[str]:
        cells = state.cells
        return [cells[start:end] for start, end in pairwise(accumulate(self.widths, initial=0))]

    def write_position(self, state: "Position") -> str:
        counter = f" {state.counter}" if self.counter else ""
        return f"{grid.pack_rows(self.rows(state))} {grid.STONES[state.player]}{counter}"

    def draw(self, state: "Position") -> str:
        rows = ["".join(self.looks.get(cell, cell) for cell in row) for row in self.rows(state)]
        if not self.hexagonal:
            return grid.draw_square(rows, ascii_lowercase[: self.widths[0]])
        return "\n".join(
            f"{letter}  {' ' * (max(self.widths) - len(row))}{' '.join(row)}"
            for letter, row in zip(ascii_lowercase, rows, strict=False)
        )


@cache
def cell_names(widths: tuple[int, ...], hexagonal: bool) -> list[str]:
    return [
        f"{ascii_lowercase[y]}{x + 1}" if hexagonal else f"{ascii_lowercase[x]}{len(widths) - y}"
        for y, width in enumerate(widths)
        for x in range(width)
    ]


def each_side(name: str, least: int, most: int) -> dict[str, tuple[str, int, int]]:
    return {side: (f"{side}'s {name}", least, most) for side in grid.STONES}


def paper_defaults(c: float, kr: float, kq: float, even: float = 0.0) -> Mapping[str, object]:
    defaults = {"uct.c": c, "rb.kr": kr, "qb.kq": kq}
    return MappingProxyType(defaults | {"qb.even": even} if even else defaults)
