"""The units of a game's rewards: wins and losses, shares of a point, or scores of its own."""

import inspect
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext, suppress
from random import Random
from time import thread_time
from typing import Any

from games.base.rules import winners_by
from games.base.state import CHANCE
from games.support.errors import InputError
from games.support.keys import Number
from games.support.user_files import FaultGuard

# So many random games show the scale of the rewards, if they end within so many moves in all.
SAMPLE_GAMES, SAMPLE_MOVES = 20, 10_000
# On loading, those stop after so long, or after ten times that if none has ended.
PROBE_SECONDS = 0.02
# A simulation ends once its discount has fallen below this.
NEGLIGIBLE = 1e-6
FAR = 10**9


def takes_result(game: Any) -> bool:
    """Whether `step_rewards` also takes the state that the move has led to."""
    parameters = inspect.signature(game.step_rewards).parameters.values()
    return sum(each.kind <= each.POSITIONAL_OR_KEYWORD for each in parameters) >= 3


def earner_of(game: Any) -> Callable[[Any, Any, Any], Any] | None:
    if not callable(earn := getattr(game, "step_rewards", None)):
        return None
    return earn if takes_result(game) else lambda state, move, after: earn(state, move)


def discount_of(game: Any) -> float:
    return float(Number(0, 1).parse("discount", getattr(game, "discount", 1)))


def reach_of(discount: float) -> int:
    """In moves."""
    return FAR if discount == 1 else min(int(math.log(NEGLIGIBLE, discount or 1e-9)) + 1, FAR)


def bounds_of(game: Any) -> tuple[float, float] | None:
    if (given := getattr(game, "reward_range", None)) is None:
        return None
    with suppress(TypeError, ValueError):
        low, high = map(float, given)
        if low < high:
            return (low, high) if math.isfinite(high - low) else None
    raise InputError(f"reward_range is {given!r:.40}; it must be the least and the greatest return")


def are_scores(rewards: Sequence[float]) -> bool:
    if len(rewards) == 1:
        return rewards[0] not in (-1, 0, 1)
    return max(map(abs, rewards)) > 1


def are_shares(rewards: Sequence[float]) -> bool:
    """Whether they could be points: 1 for a win and 0 for a loss, or parts of one point."""
    return set(rewards) <= {0, 1} or (min(rewards) >= 0 and abs(sum(rewards) - 1) < 1e-6)


class Scale:
    """Whether a game has scores; or else whether it gives 0 for a loss, so that the search moves
    its rewards onto -1..1. One ending cannot show either, so random games are played."""

    def __init__(self, adapter: Any, scored: bool, is_signed: bool) -> None:
        self.adapter, self.scored = adapter, scored
        self.in_shares = False if scored or is_signed else None

    def sampled(self, seconds: float = math.inf) -> Iterator[tuple[float, ...]]:
        adapter, rng, began = self.adapter, Random(0), thread_time()
        state, ended = adapter.start.state, 0
        for _ in range(SAMPLE_MOVES):
            if thread_time() - began > seconds * (1 if ended else 10) or ended == SAMPLE_GAMES:
                return
            if moves := list(adapter.rules.legal_moves(state)):
                is_roll = adapter.weigh and adapter.player_in(state) == CHANCE
                sums = adapter.sums_of(state, moves) if is_roll else None
                state = adapter.rules.next_state(state, *rng.choices(moves, cum_weights=sums))
            else:
                yield adapter.checked("rewards", adapter.judge(state))
                state, ended = adapter.start.state, ended + 1

    def probe(self) -> None:
        """Or a search might take a score of 1 for a proven win, before it had seen a greater one.
        It is the search that reports a fault in the rules."""
        dice = self.adapter.dice
        with suppress(InputError), FaultGuard(), dice.seeded(0) if dice else nullcontext():
            self.scored = self.scored or any(map(are_scores, self.sampled(PROBE_SECONDS)))

    def takes(self, rewards: tuple[float, ...]) -> bool:
        """Returns `in_shares`, after an ending whose rewards are not all 0."""
        self.scored |= are_scores(rewards)
        if self.in_shares is None and not self.scored:
            with FaultGuard():
                seen = [rewards, *(self.sampled() if are_shares(rewards) else ())]
            self.scored = any(map(are_scores, seen))
            self.in_shares = all(map(are_shares, seen)) and any(map(winners_by, seen))
        if self.in_shares and not (are_shares(rewards) or self.scored):
            raise InputError(
                f"rewards returned {rewards}, where other games gave 0 for a loss; "
                "give -1 for a loss, 0 for a draw and 1 for a win"
            )
        return bool(self.in_shares) and not self.scored
