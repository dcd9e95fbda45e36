"""Calls a user's rules, checks what they return, and numbers their moves."""

import operator
import threading
from array import array
from collections.abc import Callable, Hashable, Sequence
from copy import copy
from functools import partial
from itertools import accumulate, compress
from typing import Any, NamedTuple

from games.base.state import CHANCE
from games.support.errors import InputError
from games.support.keys import Integer, Number
from games.support.user_files import FaultGuard
from games.user import habits, scores
from games.user.dice import OPENINGS, Dice
from games.user.protocol import GameRules

START = "start"
MAX_PLAYERS = 6
MAX_CHOICES = 1 << 14
STEP_SPACE = 1 << 18
MAX_PLAYOUT = 10_000
MOST_REWARD = 1e30
SEEDS = 1 << 28  # a simulator's rolls
OPENING = -2  # in place of the move whose result is the initial state
MEMBERS = ("players", "initial_state", "player")
WEIGHERS = ("move_prior", "playout_weight")
SLACK = 1e-3  # in the sum of the chances

GUARD = FaultGuard()


def offers(game: object, method: str) -> bool:
    return callable(getattr(game, method, None))


def looks_mutable(state: object) -> bool:
    """Only an immutable type has a hash of its own."""
    hasher: object = type(state).__hash__
    return hasher is None or hasher is object.__hash__


def too_many_moves() -> InputError:
    return InputError(f"the game has more than {STEP_SPACE} different moves")


def too_many_choices() -> InputError:
    return InputError(f"a position has more than {MAX_CHOICES} legal moves")


class InPlace:
    """Rules with `list_moves` and `play`, as ones with `legal_moves` and `next_state`."""

    def __init__(self, game: Any) -> None:
        import numpy as np

        self.game, self.new_list = game, partial(np.empty, MAX_CHOICES, np.int64)
        if not isinstance(game.initial_state(), np.ndarray):
            raise InputError("with list_moves and play, a state is one NumPy array")

    def legal_moves(self, state: Any) -> list[int]:
        try:
            count = self.game.list_moves(state, out := self.new_list())
        except IndexError as error:
            raise too_many_choices() if f"size {MAX_CHOICES}" in str(error) else error from None
        if not (hasattr(count, "__index__") and 0 <= count <= MAX_CHOICES):
            raise InputError(f"list_moves returned {count!r}; it must be how many it has written")
        return list(out[:count].tolist())

    def next_state(self, state: Any, move: int) -> Any:
        self.game.play(state := state.copy(), move)
        return state


class Situation(NamedTuple):
    """A state, with all that the search asks about it."""

    state: Any
    player: int
    steps: list[int]
    rewards: tuple[float, ...] = ()  # as the rules gave them
    quality: float = 0
    moves: Sequence[Hashable] = ()
    sums: "array[float] | None" = None  # for a roll: the running sums of those moves' chances
    earned: tuple[float, ...] = ()  # by the step that led here


class Adapter:
    is_compiled = False
    origin = START  # the text for `start`
    symmetries: object = None  # once they have been read and tried

    def __init__(self, game: GameRules[Any, Any], trusted: bool = False) -> None:
        self.trusted = trusted  # to be deterministic, to name no move twice, and to have `in_place`
        self.remembered: dict[tuple[int, int], tuple[Situation, Situation]] = {}
        self.remembered_seconds = 0.0  # that those took to make
        if isinstance(game, type):
            raise InputError(f"pass an instance, {game.__name__}(), and not the class")
        with GUARD:
            in_place = hasattr(game, "list_moves") and not hasattr(game, "next_state")
            moving = ("play",) if in_place else ("legal_moves", "next_state")
            ending = () if offers(game, "step_rewards") else ("rewards",)
            if missing := [
                name for name in (*MEMBERS, *ending, *moving) if not hasattr(game, name)
            ]:
                raise InputError(f"{type(game).__name__} lacks {', '.join(missing)}")
            self.players: int = Integer(1, MAX_PLAYERS).parse("players", game.players)
            self.game, self.grade = game, getattr(game, "quality", None)
            self.rules: Any = InPlace(game) if in_place else game
            self.even: float = Number(0, 1).parse("even_quality", getattr(game, "even_quality", 0))
            self.moves: list[Hashable] = []
            self.steps: dict[Hashable, int] = {}
            self.lock = threading.Lock()
            self.judge = getattr(game, "rewards", lambda state: [0] * self.players)
            self.weigh: Callable[[Any], Any] | None = getattr(game, "chances", None)
            self.weighers = [name for name in WEIGHERS if offers(game, name)]
            self.has_chance = self.weigh is not None  # or else, once a roll has been seen
            self.earn, self.discount = scores.earner_of(game), scores.discount_of(game)
            self.reach, self.bounds = scores.reach_of(self.discount), scores.bounds_of(game)
            declared = bool(self.earn or self.bounds or self.discount < 1)
            self.scale = scores.Scale(self, declared, trusted or self.players == 1)
            self.dice = Dice(game) if habits.is_stochastic(game) else None
            self.start = self.open() if self.dice is None else self.open_with(self.dice)

    def open(self) -> Situation:
        with GUARD:
            return self.examine(self.game.initial_state(), 0)

    def starting_at(self, origin: str, start: Situation) -> "Adapter":
        """For games from another position. The two number their moves together."""
        twin = copy(self)
        twin.origin, twin.start, twin.remembered, twin.remembered_seconds = origin, start, {}, 0.0
        return twin

    def open_with(self, dice: Dice) -> Situation:
        starts: list[Situation] = [dice.draw(self.open, seed) for seed in range(OPENINGS)]
        varies = len(set(map(dice.key_of, starts))) > 1
        # An environment always draws its seed, so only its starts can tell.
        dice.opens = varies or (not self.trusted and dice.draws(self.open))
        dice.measure(starts[0].state)
        return starts[0]

    def rolled(
        self, situation: Situation, step: int, seed: int, line: int, is_new: bool = False
    ) -> Situation:
        """The real result of a simulator's move."""
        assert self.dice is not None
        make = self.open if step == OPENING else partial(self.after, situation, step)
        return self.dice.roll(make, seed, line, is_new)  # type: ignore[no-any-return]

    def after(self, situation: Situation, step: int) -> Situation:
        with GUARD:
            if self.dice is None or self.trusted:
                state = self.rules.next_state(situation.state, self.moves[step])
            else:
                state = self.dice.watched(self.rules.next_state, situation, self.moves[step])
            if state is None:
                raise InputError("next_state returned None; it must return a new state")
            if state is situation.state and looks_mutable(state):
                raise InputError("next_state returned its argument; it must return a new state")
            after = self.examine(state, (situation.player + 1) % self.players)
            if self.earn is None:
                return after
            earned = self.earn(situation.state, self.moves[step], state)
            return after._replace(earned=self.checked("step_rewards", earned))

    def examine(self, state: Any, next_in_turn: int) -> Situation:
        known, given = self.steps, self.rules.legal_moves(state)
        if given is None:
            raise InputError("legal_moves returned None; a finished game has an empty list")
        if not (moves := list(given)):
            return self.finished(state, next_in_turn)
        if len(moves) > MAX_CHOICES:
            raise too_many_choices()
        try:
            steps = [known[move] for move in moves]
        except (KeyError, TypeError):
            steps = [self.step_of(state, move) for move in moves]
        if (player := self.player_in(state)) == CHANCE:
            self.has_chance = True
            if (sums := self.sums_of(state, moves)) is not None:  # one with no chance is no outcome
                steps = list(compress(steps, map(operator.gt, sums, [0, *sums])))
            return Situation(state, player, list(dict.fromkeys(steps)), (), 0, moves, sums)
        if not self.trusted and len(set(steps)) < len(steps):
            habits.check_not_a_mask(moves)
            steps = list(dict.fromkeys(steps))
        return Situation(state, player, steps, (), 0, moves)

    def sums_of(self, state: Any, moves: Sequence[Hashable]) -> "array[float] | None":
        if self.weigh is None:
            return None
        if isinstance(given := self.weigh(state), dict | set | None | int | float):
            raise InputError(f"chances returned a {type(given).__name__}; it must be a list")
        chances = list(given)
        sums = array("d", accumulate(chances))
        if len(sums) != len(moves) or min(chances) < 0 or not abs(sums[-1] - 1) <= SLACK:
            raise InputError(
                f"chances returned {chances!r:.60}; it must be {len(moves)} probabilities, one "
                "for each legal move, that add up to 1"
            )
        return sums

    def player_in(self, state: Any) -> int:
        player = operator.index(self.game.player(state))
        if not 0 <= player < self.players and player != CHANCE:
            raise InputError(
                f"player returned {player}; it must be from 0 to {self.players - 1}, "
                "or plyout.CHANCE where the dice move"
            )
        return player

    def step_of(self, state: Any, move: Hashable) -> int:
        try:
            return self.steps[move]
        except (KeyError, TypeError):
            habits.check_hashable(move)
            habits.check_found_again(self.rules, state, move)
            return self.number(move)

    def evaluate(self, situation: Situation) -> float:
        with GUARD:
            value = self.game.evaluate(situation.state)  # type: ignore[attr-defined]
            if not (hasattr(value, "__float__") and -1 <= float(value) <= 1):
                raise InputError(f"evaluate returned {value!r:.60}; it must be a number in -1..1")
            return float(value)

    def weight_of(self, weigher: str, situation: Situation, step: int) -> float:
        with GUARD:
            weight = getattr(self.game, weigher)(situation.state, self.moves[step])
            if not (hasattr(weight, "__float__") and 0 <= float(weight) <= MOST_REWARD):
                raise InputError(
                    f"{weigher} returned {weight!r:.60}; it must be from 0 to {MOST_REWARD:g}"
                )
            return float(weight)

    def number(self, move: Hashable) -> int:
        with self.lock:
            if move not in self.steps:
                if len(self.moves) == STEP_SPACE:
                    raise too_many_moves()
                self.moves.append(move)
                self.steps[move] = len(self.moves) - 1
            return self.steps[move]

    def checked(self, method: str, given: Any) -> tuple[float, ...]:
        if isinstance(given, dict | set) or not hasattr(given, "__iter__"):
            raise InputError(f"{method} returned a {type(given).__name__}; it must be a list")
        rewards = tuple(map(float, given))
        if len(rewards) != self.players or not all(abs(each) <= MOST_REWARD for each in rewards):
            raise InputError(
                f"{method} returned {rewards}; it must be {self.players}, one for each player, "
                f"and each a number within ±{MOST_REWARD:g}"
            )
        return rewards

    def finished(self, state: Any, player: int) -> Situation:
        rewards = self.checked("rewards", self.judge(state))
        quality = 0 if self.grade is None else float(self.grade(state))
        if not 0 <= quality <= 1:
            raise InputError(f"quality returned {quality}; it must be in 0..1")
        return Situation(state, player, [], rewards, quality)
