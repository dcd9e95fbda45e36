"""A position that is being set up, and a position as text to take elsewhere."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

from games.base import grid
from games.base.record import Record
from games.base.state import State
from games.checkers.rules import CheckersRules
from games.drawing.appearance import Appearance, Piece
from games.hex.rules import HexRules
from games.support.errors import InputError, context, unknown
from plyout.play.game import Game
from protocols.records import hexworld
from protocols.records.files import transcript_of
from protocols.records.game_names import GAME_NUMBERS
from protocols.records.header import MOVES, point_text
from protocols.records.transcript import Transcript
from protocols.records.tree import SETUPS


def position_text(rules: Any, state: Any) -> str:
    return str(
        (rules.write_fen if isinstance(rules, CheckersRules) else rules.write_position)(state)
    )


def link_of(game: Game) -> str | None:
    """To a line of Hex on HexWorld; or, if stones were set up, to the position shown."""
    rules, nodes = game.rules, game.line.nodes
    if not isinstance(rules, HexRules):
        return None

    def moves() -> Iterator[tuple[int, str]]:
        for node in nodes:
            yield from ((MOVES.index(k), point_text(v[0])) for k, v in node.only(MOVES).items())

    if game.transcript.notation.suffix == ".sgf" and not any(node.only(SETUPS) for node in nodes):
        shown = sum(node.is_move for node in nodes[: game.shown + 1])
        return hexworld.link_to(rules.width, rules.height, moves(), shown)
    pieces, emblems = game.appearance.pieces(game.state), game.appearance.emblems
    stones = [(emblems.index(piece), cell) for cell, piece in pieces.items()]
    stones += [(1 - game.state.player, "pass")] * ([(1, ""), *stones][-1][0] == game.state.player)
    return hexworld.link_to(rules.width, rules.height, stones, len(stones))


class Editor:
    """The draft need not be a legal position until it is taken."""

    def __init__(self, appearance: Appearance, state: State) -> None:
        self.appearance, self.rules = appearance, appearance.rules
        # A game that has none is set up by its text alone.
        self.palette = dict(appearance.symbols) if state.players == 2 else {}
        self.tool = next(iter(self.palette), "")
        self.take(state)

    def take(self, state: State) -> None:
        # With what the cells do not show, until one is changed. SGF holds only the cells.
        self.exact: State | None = None if self.rules.name in GAME_NUMBERS else state
        self.pieces: dict[str, Piece] = self.appearance.pieces(state)
        self.player = state.player

    def read(self, text: str) -> None:
        with context("bad position"):
            self.take(self.rules.read_position(text.split()))

    def choose(self, tool: str) -> None:
        if not self.palette or tool not in (*self.palette, grid.EMPTY):
            raise unknown("piece", tool, self.palette)
        self.tool = tool

    def click(self, cell: str) -> None:
        """The same piece again takes it away."""
        if self.palette and self.appearance.board and cell in self.appearance.board.spots:
            piece = self.palette.get(self.tool)
            if self.pieces.pop(cell, None) != piece and piece:
                self.pieces[cell] = piece
            self.exact = None

    def redraw(self, symbols: Mapping[str, object], player: int) -> None:
        if not self.palette or player not in (0, 1):
            raise InputError("only the position's text can say that")
        cells, known = self.appearance.board.spots if self.appearance.board else {}, self.palette
        self.pieces = {at: known[s] for at in cells if (s := str(symbols.get(at))) in known}
        self.player, self.exact = player, None

    def symbols(self) -> dict[str, str]:
        symbols = {piece: symbol for symbol, piece in self.palette.items()}
        return {cell: symbols[piece] for cell, piece in self.pieces.items()}

    def rows(self) -> str:
        assert self.appearance.board is not None
        symbols_at = self.symbols()
        rows = groupby(self.appearance.board.cells, lambda cell: cell.y)
        texts = ["".join(symbols_at.get(cell.name, grid.EMPTY) for cell in row) for _, row in rows]
        return f"{grid.pack_rows(texts)} {grid.STONES[self.player]}"

    def state(self) -> State:
        return self.exact or self.rules.read_position(self.rows().split())

    def described(self) -> tuple[str, str]:
        """Its text, and what is wrong with it."""
        try:
            return position_text(self.rules, self.state()), ""
        except InputError as error:
            sides = dict(zip(grid.STONES, self.appearance.sides, strict=True))
            return self.rows(), re.sub(r"\b[xo](?='s)", lambda name: sides[name[0]], str(error))

    def stored(self) -> list[Any]:
        return (
            [self.rules.write_position(self.exact)] if self.exact else [self.symbols(), self.player]
        )

    def restore(self, stored: list[Any]) -> None:
        (self.redraw if stored[1:] else self.read)(*stored)

    def transcript(self) -> Transcript:
        return transcript_of(Record(self.rules, self.state().copy()))
