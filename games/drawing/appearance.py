"""A game as people see it: its board, its pieces, and the cells that a move touches."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from games.base.piece_rules import NO_CELL, PieceRules
from games.base.record import read_move
from games.base.rules import Move, Rules
from games.drawing.board import Board

# The names of a step's origin and target. A placement has no origin, and a pass has neither.
Hop = tuple[str | None, str | None]


class Piece(NamedTuple):
    shape: str  # one of the shapes of games/drawing/pieces.py
    colour: str
    letter: str  # in text
    number: str = ""  # written on it


STONES = Piece("stone", "black", "X"), Piece("stone", "white", "O")


def symbols_of(pieces: tuple[Piece, Piece]) -> Mapping[str, Piece]:
    return MappingProxyType(dict(zip("xo", pieces, strict=True)))


def score_text(score: float) -> str:
    """In full, but for the rounding errors of a sum."""
    return f"{score:z.12g}"


class Appearance:
    """This one has no board: the game is shown as its own text, with a list of its moves."""

    board: Board | None = None
    sides: tuple[str, ...] = ()
    emblems: tuple[Piece, ...] = ()  # a piece that stands for each side
    symbols: Mapping[str, Piece] = MappingProxyType({})  # of a position string that lists its cells
    directions: tuple[str, ...] = ()  # the moves that the arrow keys make
    aliases: Mapping[str, str] = MappingProxyType({})  # what else players call a move
    near_side: int | None = None  # whose home is at the bottom, if it matters

    def __init__(self, rules: Rules[Any]) -> None:
        self.rules: Any = rules
        count = rules.start().players
        self.sides = self.sides or tuple(f"Player {number + 1}" for number in range(count))

    def pieces(self, state: Any) -> dict[str, Piece]:
        """By the names of their cells."""
        return {}

    def hop(self, state: Any, step: int) -> Hop:
        return None, None

    def clicks(self, state: Any, step: int) -> tuple[str, ...]:
        """The cells that enter a step, in their order."""
        return tuple(filter(None, self.hop(state, step)))

    def placed(self, state: Any) -> Piece | None:
        """What a step with no origin would put on its target."""
        return self.emblems[state.player] if self.emblems else None

    def spell(self, state: Any, move: Move) -> str:
        """As players write it."""
        return str(self.rules.write_move(state, move))

    def read(self, state: Any, text: str) -> Move:
        """What `spell` writes, or the rules do."""
        return read_move(self.rules, state, text)

    def remark(self, state: Any, player: int) -> str:
        """What the board does not show of a side, such as its captures."""
        scores = self.rules.scores(state)
        return "" if scores is None else f"score {score_text(scores[player])}"

    def every_piece(self) -> set[Piece]:
        return set(self.emblems)

    def path(self, state: Any, move: Move) -> list[Hop]:
        return [hop for step in move if (hop := self.hop(state, step))[1] is not None]


class PieceAppearance(Appearance, ABC):
    """For `PieceRules`, whose cells are listed in the same order as the board's."""

    rules: PieceRules
    board: Board
    symbols = symbols_of(STONES)

    def __init__(self, rules: PieceRules) -> None:
        super().__init__(rules)
        self.board = self.lay_out()
        self.emblems = self.emblems or (self.symbols["x"], self.symbols["o"])

    @abstractmethod
    def lay_out(self) -> Board: ...

    def every_piece(self) -> set[Piece]:
        return set(self.symbols.values())

    def pieces(self, state: Any) -> dict[str, Piece]:
        pairs = zip(self.board.cells, state.cells, strict=True)
        return {cell.name: self.symbols[symbol] for cell, symbol in pairs if symbol != "."}

    def hop(self, state: Any, step: int) -> Hop:
        origin, target = (
            None if cell == NO_CELL else self.board.cells[cell].name for cell in state.hop(step)
        )
        return origin, target

    def spell(self, state: Any, move: Move) -> str:
        """`a2-b3`, or `a2xb3` for a capture."""
        origin, target = self.hop(state, move[0])
        if origin is None or target is None:
            return super().spell(state, move)
        return f"{origin}{'x' if target in self.pieces(state) else '-'}{target}"
