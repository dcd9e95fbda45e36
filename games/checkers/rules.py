"""Checkers' notation."""

import re
from types import MappingProxyType

from games.base.piece_rules import Hop, PieceRules, paper_defaults
from games.base.record import whole_moves
from games.base.rules import Move
from games.checkers import fen
from games.checkers.state import Position, PositionEvaluation, PositionPlanes
from games.knowledge.catalog import Knowledge
from games.support.errors import InputError, context, quote

NUMBERS = re.compile(r"[0-9]{1,2}([-–x×:][0-9]{1,2})+")


def is_jump(hop: Hop) -> bool:
    return abs(hop[0] - hop[1]) > 9


class CheckersRules(PieceRules):
    name = "checkers"
    notation = (
        "A move is its whole path, such as c3d4, c3-d4, 11-15 or c3xe5xg7. Capturing is "
        "compulsory. x moves up the board; X and O are kings."
    )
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
    form, example = "CELL(CELL)+", "c3d4 or c3e5g7"
    rule = "a piece steps or jumps diagonally, and only a king goes backward"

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
        origin, target = state.hop(state.legal_steps()[0])
        if reason == self.rule and is_jump((origin, target)) and not is_jump(hop):
            return f"a capture is compulsory, such as {self.names[origin]}{self.names[target]}"
        return reason

    def read_position(self, fields: list[str]) -> Position:
        text = " ".join(fields)
        return super().read_position(fen.read_fen(text) if ":" in text else fields)

    def write_fen(self, state: Position) -> str:
        """As PDN writes it, which leaves out the quiet plies."""
        return fen.write_fen(state.cells, state.player)

    def checked(self, cells: str, player: int, counter: int | None) -> int:
        for cell, symbol in enumerate(cells):
            if symbol != "." and sum(divmod(cell, 8)) % 2 == 0:
                raise InputError(f"{self.names[cell]} is a light square")
        if "x" in cells[:8] or "o" in cells[-8:]:
            raise InputError("a man on the far rank must be a king: k for x, q for o")
        return counter or 0

    def moves_left(self, state: Position) -> int:
        return 40
