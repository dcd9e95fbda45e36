"""Calls a user's `board` and `cells`, and checks what they return."""

import operator
from typing import Any

import numpy as np

from games.support.errors import InputError, quote
from games.user.adapter import GUARD, offers

MAX_SIDE = 64

# A row from the top, and a column.
Square = tuple[int, int]


def is_whole(numbers: Any) -> bool:
    return bool(np.isfinite(numbers).all() and (numbers == numbers.round()).all())


class Grid:
    def __init__(self, game: Any, start: object) -> None:
        self.game, self.shape = game, (0, 0)
        rows = self.rows(start)
        self.shape = len(rows), len(rows[0])

    def rows(self, state: object) -> list[list[int]]:
        with GUARD:
            given = self.game.board(state)
        try:
            board = np.asarray(given)
        except ValueError:
            raise InputError("board returned rows of unequal length") from None
        if board.dtype.kind not in "biuf" or not is_whole(board.astype(float)):
            raise InputError(f"board returned {quote(repr(given))}; it must hold only integers")
        if board.ndim != 2 or not all(1 <= side <= MAX_SIDE for side in board.shape):
            raise InputError(
                f"board returned the shape {board.shape}; "
                f"it must be [rows, columns], each from 1 to {MAX_SIDE}"
            )
        if self.shape not in ((0, 0), board.shape):
            raise InputError(
                f"board returned the shape {board.shape}, and {self.shape} for the initial state"
            )
        return [list(map(int, row)) for row in board.tolist()]

    def squares(self, state: object, move: object) -> tuple[Square, ...]:
        if not offers(self.game, "cells"):
            return ()
        with GUARD:
            given = self.game.cells(state, move)
            given = list(given) if hasattr(given, "__iter__") else [] if given is None else given
        fault = f"cells returned {quote(str(given))} for the move {quote(str(move))}"
        try:
            pairs = [given] if given and np.ndim(given[0]) == 0 else given
            squares = [(operator.index(row), operator.index(column)) for row, column in pairs]
        except (TypeError, ValueError):
            raise InputError(f"{fault}; it must be a list of (row, column) integers") from None
        height, width = self.shape
        if not all(0 <= row < height and 0 <= column < width for row, column in squares):
            raise InputError(f"{fault}; the board runs from (0, 0) to {height - 1, width - 1}")
        return tuple(squares)
