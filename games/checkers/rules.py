"""Checkers' notation."""

import re
from collections.abc import Sequence
from functools import lru_cache
from types import MappingProxyType

from games.base.piece_rules import Hop, PieceRules, paper_defaults
from games.base.record import whole_moves
from games.base.rules import Move
from games.checkers import fen
from games.checkers.state import Position, PositionEvaluation, PositionPlanes
from games.knowledge.catalog import Knowledge
from games.support.errors import InputError, context, quote
from games.support.keys import Choice, Key, Values

NUMERIC, ALGEBRAIC = "numeric", "algebraic"
NOTATION = Key(
    "notation",
    Choice((NUMERIC, ALGEBRAIC)),
    NUMERIC,
    "whether moves are written as 11-15 or as c3d4; both are always read",
)
NUMBERS = re.compile(r"[0-9]{1,2}([-–x×:][0-9]{1,2})+")


def is_jump(hop: Hop) -> bool:
    return abs(hop[0] - hop[1]) > 9


def write_path(cells: Sequence[int], notation: str) -> str:
    if notation == ALGEBRAIC:
        return "".join(fen.NAMES[cell] for cell in cells)
    return ("x" if is_jump((cells[0], cells[1])) else "-").join(fen.NUMBER_OF[at] for at in cells)


@lru_cache(maxsize=4096)
def respell(move: str, notation: str) -> str:
    """A whole path as written in either notation. Any other text stays as it is."""
    try:
        return write_path(CheckersRules({}).read_cells(move), notation)
    except (InputError, KeyError):
        return move


class CheckersRules(PieceRules):
    name = "checkers"
    notation = (
        "A move is its whole path, such as 11-15, 9x18x27 or c3d4. Capturing is compulsory. "
        "x starts on 1 to 12 and moves up the board; X and O are kings."
    )
    keys = (NOTATION,)
    tuning = MappingProxyType(
        {
            **paper_defaults(c=1.0, kr=2.8, kq=2.0),
            "level.efforts": (4.5, 8, 14, 26, 50, 100, 175, 460, 900),
        }
    )
    classic = MappingProxyType(
        {
            "selection": "minimax",
            "selection.c": 0.15,
            "selection.alpha": 0.85,
            "playout": "cutoff",
            "playout.moves": 0,
        }
    )
    best = MappingProxyType({"search.graph": True})
    network = MappingProxyType(
        {"selection.c": 0.8, "selection.fpu": 0.05, "selection.temperature": 1.5}
    )

    position, knowledge = Position, Knowledge(evaluation=PositionEvaluation, planes=PositionPlanes)
    widths = (8,) * 8
    opening = "1o1o1o1o/o1o1o1o1/1o1o1o1o/8/8/x1x1x1x1/1x1x1x1x/x1x1x1x1"
    counts = MappingProxyType({"xk": ("x's pieces", 0, 12), "oq": ("o's pieces", 0, 12)})
    sides = ("xk", "oq")
    looks = MappingProxyType({"k": "X", "q": "O"})
    counter = ("QUIET_PLIES", 80)
    form, example = "CELL(CELL)+", "11-15, 9x18x27 or c3d4"
    rule = "a piece steps or jumps diagonally, and only a king goes backward"

    def __init__(self, options: Values) -> None:
        super().__init__(options)
        self.spelling: str = self.options[NOTATION.name]
        # It changes no game, so it is no part of what a run or a record is of, unless asked for.
        if NOTATION.name not in options:
            del self.options[NOTATION.name]

    def called(self, cell: int) -> str:
        is_numbered = self.spelling == NUMERIC and cell in fen.NUMBER_OF
        return f"square {fen.NUMBER_OF[cell]}" if is_numbered else super().called(cell)

    def write_move(self, state: Position, move: Move) -> str:
        return write_path(self.cells_along(state, move), self.spelling)

    def read_cells(self, text: str) -> list[int]:
        if not NUMBERS.fullmatch(text):
            return super().read_cells(text)
        with context(quote(text)):
            return [fen.numbered(int(number)) for number in re.findall("[0-9]+", text)]

    def read_move(self, state: Position, text: str) -> Move:
        """Books give only the ends of a capture, where no other has the same."""
        try:
            return super().read_move(state, text)
        except InputError:
            ends = self.read_cells(text)
            moves = [
                move
                for move in whole_moves(state)
                if ends == [state.hop(move[0])[0], state.hop(move[-1])[1]]
            ]
            if len(moves) > 1:
                names = " or ".join(self.write_move(state, move) for move in moves)
                raise InputError(f"{quote(text)} may be {names}") from None
            if not moves:
                raise
            return moves[0]

    def why_not(self, state: Position, hop: Hop) -> str:
        reason = super().why_not(state, hop)
        legal = next(whole_moves(state))
        if reason == self.rule and is_jump(state.hop(legal[0])) and not is_jump(hop):
            return f"a capture is compulsory, such as {self.write_move(state, legal)}"
        return reason

    def read_position(self, fields: list[str]) -> Position:
        text = " ".join(fields)
        return super().read_position(fen.read_fen(text) if ":" in text else fields)

    def write_fen(self, state: Position) -> str:
        """As PDN writes it, which leaves out the quiet plies."""
        return fen.write_fen(state.cells, state.player)

    def draw(self, state: Position) -> str:
        """With the squares' numbers on the right."""
        lines = super().draw(state).split("\n")
        for y in range(8):
            numbers = (fen.NUMBER_OF.get(8 * y + x, "").rjust(2) for x in range(8))
            lines[y + 1] += f"    {''.join(numbers)}".rstrip()
        return "\n".join(lines)

    def checked(self, cells: str, player: int, counter: int | None) -> int:
        for cell, symbol in enumerate(cells):
            if symbol != "." and sum(divmod(cell, 8)) % 2 == 0:
                raise InputError(f"{self.names[cell]} is a light square")
        if "x" in cells[:8] or "o" in cells[-8:]:
            raise InputError("a man on the far rank must be a king: k for x, q for o")
        return counter or 0

    def moves_left(self, state: Position) -> int:
        return 40
