"""Conventions that users bring from other libraries: each is understood, or refused by name."""

from collections.abc import Hashable, Sequence
from typing import Any

from games.support.errors import InputError
from games.user.protocol import GameRules

COMPARABLE = "moves need __eq__ and __hash__, as tuples and frozen dataclasses have"


def check_not_a_mask(moves: Sequence[Hashable]) -> None:
    """For a list in which a move is repeated."""
    if set(moves) <= {0, 1}:
        raise InputError(
            "legal_moves repeats a move, and its list looks like a mask; "
            "return the moves themselves, such as np.flatnonzero(mask)"
        )


def check_hashable(move: object) -> None:
    try:
        hash(move)
    except TypeError:
        raise InputError(f"a move is an unhashable {type(move).__name__}; {COMPARABLE}") from None


def equals_only_itself(move: object) -> bool:
    if isinstance(move, tuple | frozenset):
        return any(map(equals_only_itself, move))
    comparison: object = type(move).__eq__
    return comparison is object.__eq__


def check_found_again(game: GameRules[Any, Any], state: object, move: Hashable) -> None:
    if equals_only_itself(move) and move not in list(game.legal_moves(state)):
        raise InputError(f"legal_moves makes a new {type(move).__name__} each time; {COMPARABLE}")


def is_stochastic(game: object) -> bool:
    if not isinstance(given := getattr(game, "stochastic", False), bool):
        raise InputError(f"stochastic is {given!r:.40}; it must be True or False")
    return given
