"""Calls a user's rules, checks what they return, and numbers their moves."""

import operator
import threading
from collections.abc import Hashable
from typing import Any, NamedTuple

from games.base.rules import winners_by
from games.support.errors import InputError
from games.support.keys import Integer, Number
from games.support.user_files import FaultGuard
from games.user import habits
from games.user.protocol import GameRules

MAX_PLAYERS = 6
MAX_CHOICES = 1 << 14
STEP_SPACE = 1 << 18
METHODS = ("initial_state", "player", "legal_moves", "next_state", "rewards")


GUARD = FaultGuard()


def offers(game: object, method: str) -> bool:
    return callable(getattr(game, method, None))


def looks_mutable(state: object) -> bool:
    """Only an immutable type has a hash of its own."""
    hasher: object = type(state).__hash__
    return hasher is None or hasher is object.__hash__


class Situation(NamedTuple):
    """A state, with all that the search asks about it."""

    state: Any
    player: int
    steps: list[int]
    rewards: tuple[float, ...] = ()  # as the rules gave them
    values: tuple[float, ...] = ()  # the same, with -1 for a loss
    quality: float = 0
    winners: tuple[int, ...] = ()


class Adapter:
    def __init__(self, game: GameRules[Any, Any], trusted: bool = False) -> None:
        self.trusted = trusted  # to be deterministic, and to name no move twice
        self.in_place = getattr(game, "in_place", None) if trusted else None
        self.remembered: dict[tuple[int, int], tuple[Situation, Situation]] = {}
        if isinstance(game, type):
            raise InputError(f"pass an instance, {game.__name__}(), and not the class")
        with GUARD:
            missing = [name for name in ("players", *METHODS) if not hasattr(game, name)]
            if missing:
                raise InputError(f"{type(game).__name__} lacks {', '.join(missing)}")
            self.players: int = Integer(1, MAX_PLAYERS).parse("players", game.players)
            self.game, self.grade = game, getattr(game, "quality", None)
            self.even: float = Number(0, 1).parse("even_quality", getattr(game, "even_quality", 0))
            self.moves: list[Hashable] = []
            self.steps: dict[Hashable, int] = {}
            self.lock, self.scale = threading.Lock(), habits.Scale(game)
            self.start = self.examine(game.initial_state(), 0)

    def after(self, situation: Situation, step: int) -> Situation:
        with GUARD:
            state = self.game.next_state(situation.state, self.moves[step])
            if state is None:
                raise InputError("next_state returned None; it must return a new state")
            if state is situation.state and looks_mutable(state):
                raise InputError("next_state returned its argument; it must return a new state")
            return self.examine(state, (situation.player + 1) % self.players)

    def examine(self, state: Any, next_in_turn: int) -> Situation:
        known, moves = self.steps, self.game.legal_moves(state)
        if moves is None:
            raise InputError("legal_moves returned None; a finished game has an empty list")
        moves = moves if type(moves) is list else list(moves)
        try:
            steps = [known[move] for move in moves]
        except (KeyError, TypeError):
            steps = [self.step_of(state, move) for move in moves]
        if not steps:
            return self.finished(state, next_in_turn)
        if len(steps) > MAX_CHOICES:
            raise InputError(f"a position has more than {MAX_CHOICES} legal moves")
        player = operator.index(self.game.player(state))
        if not 0 <= player < self.players:
            raise InputError(f"player returned {player}; it must be from 0 to {self.players - 1}")
        if not self.trusted and len(distinct := dict.fromkeys(steps)) < len(steps):
            habits.check_not_a_mask(moves)
            steps = list(distinct)
        return Situation(state, player, steps)

    def step_of(self, state: Any, move: Hashable) -> int:
        habits.check_hashable(move)
        if move not in self.steps:
            habits.check_found_again(self.game, state, move)
        return self.number(move)

    def evaluate(self, situation: Situation) -> float:
        with GUARD:
            value = self.game.evaluate(situation.state)  # type: ignore[attr-defined]
            if not (hasattr(value, "__float__") and -1 <= float(value) <= 1):
                raise InputError(f"evaluate returned {value!r:.60}; it must be a number in -1..1")
            return float(value)

    def number(self, move: Hashable) -> int:
        with self.lock:
            if move not in self.steps:
                if len(self.moves) == STEP_SPACE:
                    raise InputError(f"the game has more than {STEP_SPACE} different moves")
                self.moves.append(move)
                self.steps[move] = len(self.moves) - 1
            return self.steps[move]

    def finished(self, state: Any, player: int) -> Situation:
        given = self.game.rewards(state)
        if isinstance(given, dict | set):
            raise InputError(f"rewards returned a {type(given).__name__}; it must be a list")
        rewards = tuple(map(float, given))
        if len(rewards) != self.players or not all(-1 <= reward <= 1 for reward in rewards):
            raise InputError(f"rewards returned {rewards}; it must be {self.players} in -1..1")
        quality = 0 if self.grade is None else float(self.grade(state))
        if not 0 <= quality <= 1:
            raise InputError(f"quality returned {quality}; it must be in 0..1")
        values = rewards if self.trusted else self.scale.values_of(rewards)
        return Situation(state, player, [], rewards, values, quality, winners_by(rewards))
