"""Spot checks that a user's rules are deterministic, by playing the search's lines again.

Only what the search sees is compared: who moves, the legal moves and the rewards. States may
differ in harmless ways, and a hidden toss shows in those three if it ever matters.
"""

import math
from collections.abc import Callable
from time import thread_time
from typing import Any

from games.support.errors import InputError
from games.user.adapter import Adapter, Situation
from games.user.habits import COMPARABLE

# A line of play, last step first: (the line before, step, player, steps, rewards), or ().
Trail = tuple[Any, ...]

# For so many steps that the search takes, one is played again. The gap starts small, and grows.
STEPS_A_REPLAY = 200
# An ending in the tree can become a proof on one visit. The nth is replayed ENDING_REPLAYS / n
# times, and at most MOST_REPLAYS, until both a count of steps and some CPU time are used up.
ENDING_REPLAYS = 300
MOST_REPLAYS = 50
ENDING_STEPS = 300
ENDING_SECONDS = 0.01


def not_deterministic(difference: str) -> InputError:
    more = f", and {COMPARABLE}" if difference == "legal moves" else ""
    return InputError(
        f"the rules are not deterministic: the same moves led to different {difference}; "
        f"next_state must not change a state that exists{more}. For chance, let player return "
        "plyout.CHANCE where the dice move, or set stochastic = True"
    )


def check_legal(situation: Situation, step: int) -> None:
    """For a step that was legal when these moves were played before."""
    if step not in situation.steps:
        raise not_deterministic("legal moves")


def check_same(
    situation: Situation, player: int, steps: list[int], rewards: tuple[float, ...]
) -> None:
    if situation.steps != steps and set(situation.steps) != set(steps):
        raise not_deterministic("legal moves")
    if situation.player != player:
        raise not_deterministic("players to move")
    # A sum that is taken in another order may differ in its last digits.
    pairs = zip(situation.rewards + situation.earned, rewards, strict=False)
    if not all(math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-9) for one, other in pairs):
        raise not_deterministic("rewards")


class Audit:
    """Of all the searches from one position. A fault, once found, stops each of them."""

    def __init__(self, adapter: Adapter, origin: Situation) -> None:
        self.adapter, self.origin = adapter, origin
        self.fault: InputError | None = None
        self.credit = self.gap = self.endings = self.ending_steps = 0
        self.ending_seconds = 0.0

    def review(self, trail: Trail, taken: int) -> bool:
        """After a simulation that took so many steps. Returns whether to replay the next."""
        if self.fault is not None:
            raise self.fault
        if trail:
            self.gap = min(2 * self.gap + 3, STEPS_A_REPLAY)
            self.credit -= self.gap * self.replay(trail)
        self.credit += taken
        return self.credit > 0

    def review_ending(self, trail: Trail, hurried: Callable[[], bool] | None) -> None:
        if self.fault is not None:
            raise self.fault
        self.endings += 1
        share = self.endings / (self.endings + 2)  # which leaves some for the next
        steps, seconds = share * ENDING_STEPS, share * ENDING_SECONDS
        for _ in range(min(ENDING_REPLAYS // self.endings, MOST_REPLAYS)):
            spent = self.ending_steps > steps and self.ending_seconds > seconds
            if spent or (hurried is not None and hurried()):
                return
            began = thread_time()
            self.ending_steps += self.replay(trail)
            self.ending_seconds += thread_time() - began

    def replay(self, trail: Trail) -> int:
        """Returns the line's length."""
        line, situation = [], self.origin
        while trail:
            line.append(trail)
            trail = trail[0]
        for _, step, player, steps, rewards in reversed(line):
            situation = self.adapter.after(situation, step)
            try:
                check_same(situation, player, steps, rewards)
            except InputError as error:
                self.fault = error
                raise
        return len(line)
