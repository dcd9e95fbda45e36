"""Conventions that users bring from other libraries: each is understood, or refused by name."""

from collections.abc import Hashable, Iterator, Sequence
from random import Random
from typing import Any

from games.base.rules import winners_by
from games.support.errors import InputError
from games.support.user_files import FaultGuard
from games.user.protocol import GameRules

# So many random games show the scale of the rewards, if they end within so many moves in all.
SAMPLE_GAMES, SAMPLE_MOVES = 20, 10_000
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


def are_shares(rewards: Sequence[float]) -> bool:
    """Whether they could be points: 1 for a win and 0 for a loss, or parts of one point."""
    return set(rewards) <= {0, 1} or (min(rewards) >= 0 and abs(sum(rewards) - 1) < 1e-6)


def sampled_rewards(game: GameRules[Any, Any]) -> Iterator[tuple[float, ...]]:
    rng, state, ended = Random(0), game.initial_state(), 0
    for _ in range(SAMPLE_MOVES):
        if moves := list(game.legal_moves(state)):
            state = game.next_state(state, rng.choice(moves))
            continue
        yield tuple(map(float, game.rewards(state)))
        if (ended := ended + 1) == SAMPLE_GAMES:
            return
        state = game.initial_state()


class Scale:
    """Whether a game gives 0 for a loss, so that the search moves its rewards onto -1..1.

    One ending cannot show that, so the first that suggests it is compared with a sample of others.
    """

    def __init__(self, game: GameRules[Any, Any], in_shares: bool | None) -> None:
        self.game, self.in_shares = game, in_shares

    def takes(self, rewards: tuple[float, ...]) -> bool:
        """Returns `in_shares`, after an ending whose rewards are not all 0."""
        if self.in_shares is None:
            with FaultGuard():
                seen = [rewards, *(sampled_rewards(self.game) if are_shares(rewards) else ())]
            self.in_shares = all(map(are_shares, seen)) and any(map(winners_by, seen))
        if self.in_shares and not are_shares(rewards):
            raise InputError(
                f"rewards returned {rewards}, where other games gave 0 for a loss; "
                "give -1 for a loss, 0 for a draw and 1 for a win"
            )
        return self.in_shares
