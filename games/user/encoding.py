"""Calls what a user's rules offer a network, and checks what it returns."""

import operator
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from games.base.state import CHANCE
from games.support.errors import InputError, quote
from games.support.keys import Integer
from games.user.adapter import GUARD, MAX_PLAYOUT, Adapter, Situation, offers
from games.user.audit import check_legal

MAX_ACTIONS = 1 << 20


def first_turn(adapter: Adapter) -> Situation:
    """After any opening rolls, since planes are drawn only for a player."""
    situation, rng = adapter.start, Random(0)
    for _ in range(MAX_PLAYOUT):
        if situation.player != CHANCE:
            break
        move = rng.choices(situation.moves, cum_weights=situation.sums)[0]
        situation = adapter.after(situation, adapter.step_of(situation.state, move))
    return situation


class Encoding:
    """One thread's. A game without planes has none of 1×1, and one without actions has 0."""

    def __init__(self, adapter: Adapter) -> None:
        self.game: Any = adapter.game
        self.moves = adapter.moves
        self.shape: tuple[int, ...] = (0, 1, 1)
        self.actions = self.action_planes = 0
        self.known: tuple[Situation | None, dict[int, int]] = None, {}
        with GUARD:
            if offers(self.game, "planes"):
                self.given = self.array(first_turn(adapter)).shape
                if not 1 <= len(self.given) <= 3 or 0 in self.given:
                    raise InputError(
                        f"planes returned the shape {self.given}; "
                        "it must be [planes, height, width], [height, width] or [features]"
                    )
                self.shape = (1, *self.given) if len(self.given) == 2 else (*self.given, 1, 1)[:3]
            if offers(self.game, "action"):
                self.read_actions()

    def read_actions(self) -> None:
        if not hasattr(self.game, "actions") or callable(self.game.actions):
            raise InputError("a game with action(state, move) needs actions, the number of them")
        self.actions = Integer(1, MAX_ACTIONS).parse("actions", self.game.actions)
        fitting = Integer(0, self.actions // (self.shape[1] * self.shape[2]))
        self.action_planes = fitting.parse("action_planes", getattr(self.game, "action_planes", 0))

    def array(self, situation: Situation) -> NDArray[np.float32]:
        given = self.game.planes(situation.state)
        try:
            planes = np.asarray(given)
        except ValueError:
            raise InputError("planes returned rows of unequal length") from None
        if planes.dtype.kind not in "biuf":
            raise InputError(f"planes returned {quote(repr(given))}; it must hold only numbers")
        with np.errstate(over="ignore"):
            return planes.astype(np.float32, order="C")

    def planes(self, situation: Situation) -> NDArray[np.float32]:
        if not self.shape[0]:
            return np.empty(self.shape, np.float32)
        with GUARD:
            planes = self.array(situation)
        if planes.shape != self.given:
            raise InputError(
                f"planes returned the shape {planes.shape}, and {self.given} for the initial state"
            )
        if not np.isfinite(planes).all():
            raise InputError("planes returned a value that is not finite")
        return planes.reshape(self.shape)

    def action(self, situation: Situation, step: int) -> int:
        check_legal(situation, step)
        if self.known[0] is not situation:
            self.known = situation, self.actions_in(situation)
        return self.known[1][step]

    def actions_in(self, situation: Situation) -> dict[int, int]:
        if not self.actions:
            raise InputError("a policy needs the game's actions and action(state, move)")
        steps: dict[int, int] = {}
        with GUARD:
            for step in situation.steps:
                given = self.game.action(situation.state, self.moves[step])
                action = operator.index(given) if hasattr(given, "__index__") else -1
                if not 0 <= action < self.actions:
                    raise InputError(
                        f"action returned {given!r} for {self.name(step)}; "
                        f"it must be an integer from 0 to {self.actions - 1}"
                    )
                if steps.setdefault(action, step) != step:
                    both = f"{self.name(steps[action])} and {self.name(step)}"
                    raise InputError(f"action returned {action} for both {both}")
        return {step: action for action, step in steps.items()}

    def name(self, step: int) -> str:
        return quote(str(self.moves[step]))
