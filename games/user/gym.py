"""A Gymnasium environment with discrete actions, as a one-player simulator."""

import importlib
import inspect
import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

import numpy as np

from games.support.errors import InputError
from games.support.extras import require
from games.support.keys import Integer, Values
from games.support.user_files import FaultGuard
from games.user.adapter import MAX_CHOICES, offers
from games.user.dice import DRAWING, Dice
from games.user.gym_copies import Copier, comes_from, layers_of, uncopyable

GUARD = FaultGuard("the environment")
MASK = "action_mask"
TRIAL_STEPS = 8
OPTIONS = ("discount", "observation", "info")  # of `make(env)`


@dataclass
class Episode:
    """A state. Only a playout changes one, which is its own."""

    env: Any
    observation: Any = None  # None where the user took the step, and did not pass it on
    moves: Any = ()  # none once it has ended
    reward: float = 0  # of the last step
    key: int = 0

    def __str__(self) -> str:
        seen = "not given" if self.observation is None else " ".join(str(self.observation).split())
        return f"observation: {seen}"


class Environment:
    players, stochastic, plyout_trusted = 1, True, True

    def __init__(
        self, env: Any, discount: Any = 1, observation: Any = None, info: Any = None
    ) -> None:
        """From where `env` is now; or, if it has not been reset, from a reset."""
        with GUARD:
            check_suitable(env)
            self.discount, self.copier = discount, Copier(env)
            self.generator = self.copier.generator  # the search seeds those that the rules hold
            first, self.actions = int(env.action_space.start), int(env.action_space.n)
            self.every_move = list(range(first, first + self.actions))
            self.has_masks = any(offers(each, "action_masks") for each in layers_of(env))
            self.start: Episode | None = None
            with DRAWING, Dice(self).seeded(0):
                fresh, told = self.reset()
                self.check_copies(fresh)
                if has_been_reset(env, self.copier.copy(self.copier.env), fresh.env):
                    is_masked = not self.has_masks and mask_in(fresh.observation, told) is not None
                    self.start = self.resumed(observation, info, is_masked)

    def reset(self) -> tuple[Episode, Any]:
        """With the `info` that came with it."""
        env = self.copier.copy(self.copier.env)
        observation, info = env.reset(seed=random.getrandbits(32))
        self.copier.take_over_draws(env)
        moves = self.moves_in(env, observation, info)
        return Episode(env, observation, moves, key=hash(frozen(observation))), info

    def resumed(self, observation: Any, info: Any, is_masked: bool) -> Episode:
        """An environment does not keep what its last step returned."""
        env = self.copier.env
        if is_masked and mask_in(observation, info) is None:
            if not comes_from(env.unwrapped, "gymnasium.envs.toy_text.taxi"):
                raise InputError(
                    "the environment's steps return its action mask, so pass on what the last "
                    "one gave: make(env, observation=observation, info=info)"
                )
            info = {MASK: env.unwrapped.action_mask(env.unwrapped.s)}
        timer = require("gymnasium", "gym").wrappers.TimeLimit
        limits = (each for each in layers_of(env) if isinstance(each, timer))
        if any((each._elapsed_steps or 0) >= each._max_episode_steps for each in limits):
            return Episode(env, observation)
        return Episode(env, observation, self.moves_in(env, observation, info))

    def check_copies(self, fresh: Episode) -> None:
        """Three take the same steps side by side: two by way of copies, and one in place."""

        def result(state: Episode, move: int, seed: int, copies: bool) -> str:
            random.seed(seed)
            np.random.seed(seed)
            self.generator.bit_generator.state = np.random.PCG64(seed).state
            state.env = self.copier.copy(state.env, reseeds=False) if copies else state.env
            self.step(state, move)
            return repr((frozen(state.observation), state.reward, state.moves))

        twins = replace(fresh), replace(fresh)
        for seed in takewhile(lambda _: fresh.moves, range(TRIAL_STEPS)):
            move = random.choice(fresh.moves)
            try:
                first, second = (result(twin, move, seed, True) for twin in twins)
            except Exception as error:
                result(fresh, move, seed, False)  # the fault may be the environment's own
                raise uncopyable(f"a copy raises {type(error).__name__}: {error}") from None
            if first != second:
                raise uncopyable(
                    "two copies gave different results for one seed, so they share their state, "
                    "or draw from something other than self.np_random"
                )
            if first != result(fresh, move, seed, False):
                raise uncopyable("a copy loses its state")

    def moves_in(self, env: Any, observation: Any, info: Any) -> list[int]:
        if self.has_masks:
            mask = env.get_wrapper_attr("action_masks")()
        elif (mask := mask_in(observation, info)) is None:
            return self.every_move
        if len(mask) != self.actions:
            raise InputError(f"an action mask has {len(mask)} entries, for {self.actions} actions")
        return [move for move, allowed in zip(self.every_move, mask, strict=True) if allowed]

    def step(self, state: Episode, move: int) -> tuple[float]:
        state.observation, reward, terminated, truncated, info = state.env.step(move)
        ended, state.reward = terminated or truncated, float(reward)
        state.moves = [] if ended else self.moves_in(state.env, state.observation, info)
        return (state.reward,)

    def initial_state(self) -> Episode:
        return self.start or self.reset()[0]

    def player(self, state: Episode) -> int:
        return 0

    def legal_moves(self, state: Episode) -> list[int]:
        return list(state.moves)

    def next_state(self, state: Episode, move: int) -> Episode:
        self.step(after := Episode(self.copier.copy(state.env)), move)
        after.key = hash((state.key, str(move), frozen(after.observation), not after.moves))
        return after

    def in_place(self, state: Episode) -> tuple[Any, ...]:
        copy = Episode(self.copier.copy(state.env))
        return copy, lambda: copy.moves, lambda move: self.step(copy, move)

    def step_rewards(self, state: Episode, move: int, after: Episode) -> tuple[float]:
        return (after.reward,)

    def rewards(self, state: Episode) -> list[float]:
        return [0]

    def key(self, state: Episode) -> int:
        """A move's results are one outcome if they look the same, and both end or both go on.
        The way there is in it too, since it decides the time left and the reward."""
        return state.key

    def action(self, state: Episode, move: int) -> int:
        return move - self.every_move[0]


def frozen(observation: Any) -> Any:
    if isinstance(observation, dict):
        return tuple((name, frozen(part)) for name, part in observation.items())
    if isinstance(observation, tuple | list):
        return tuple(map(frozen, observation))
    array = np.asarray(observation)
    return repr(observation) if array.dtype.hasobject else array.tobytes()


def mask_in(observation: Any, info: Any) -> Any:
    for each in (info, observation):
        if isinstance(each, dict) and MASK in each:
            return each[MASK]
    return None


def has_been_reset(env: Any, spare: Any, fresh: Any) -> bool:
    """Only the wrappers of gymnasium.make know. Without them, it has not if it lacks something
    that `reset` sets, and cannot take a step."""
    for layer in layers_of(env):
        if isinstance(known := vars(layer).get("_has_reset"), bool):
            return known
    pairs = zip(map(vars, layers_of(spare)), map(vars, layers_of(fresh)), strict=True)
    if any(now.get(name) is None is not new[name] for now, new in pairs for name in new):
        try:
            spare.step(int(spare.action_space.start))
        except Exception:
            return False
    return True


def check_suitable(env: Any) -> None:
    gymnasium = require("gymnasium", "gym")
    if not isinstance(env, gymnasium.Env):
        raise InputError("a vector environment is many at once; pass one, from gymnasium.make")
    if not isinstance(space := env.action_space, gymnasium.spaces.Discrete):
        raise InputError(
            f"the environment's actions are a {type(space).__name__}, and the search needs "
            "Discrete ones; an ActionWrapper can offer a few of them by number"
        )
    Integer(1, MAX_CHOICES).parse("the number of actions", int(space.n))
    base = env.unwrapped
    is_blackjack = any(
        comes_from(base, f"gymnasium.envs.{family}.blackjack") for family in ("toy_text", "tabular")
    )
    for secret, is_kept in (
        ("the dealer's second card", is_blackjack),
        ("whether the passenger is fickle", getattr(base, "fickle_passenger", False)),
    ):
        if is_kept:
            raise InputError(
                f"the environment has hidden information, which the search cannot handle: "
                f"a copy would show it {secret}"
            )


def of_instance(env: Any, options: Values) -> Environment:
    if others := [name for name in options if name not in OPTIONS]:
        raise InputError(
            f"an environment takes {', '.join(OPTIONS)}; {others[0]} is for gymnasium.make"
        )
    return Environment(env, **options)


def maker_of(source: str | type) -> Callable[..., Environment]:
    """For an id or a class. Its parameters are the game's options: ours, and the environment's
    but for those that would open a window. An id such as `module:Name-v0` imports that module."""
    gymnasium = require("gymnasium", "gym")
    registration = gymnasium.envs.registration
    with GUARD:
        if isinstance(source, type):
            spec = registration.EnvSpec(source.__name__, source)
        else:
            spec = spec_of(gymnasium, source)
        entry = spec.entry_point
        creator = entry if callable(entry) else registration.load_env_creator(entry)

    def make(*, discount: float = 1, max_episode_steps: int | None = None, **given: Any) -> Any:
        with GUARD:
            env = gymnasium.make(spec, max_episode_steps, disable_env_checker=True, **given)
        return Environment(env, discount)

    *ours, _ = inspect.signature(make).parameters.values()
    taken = ("render", "id", "disable_env_checker", *(each.name for each in ours))
    theirs = [
        each.replace(kind=each.KEYWORD_ONLY, default=spec.kwargs.get(name, each.default))
        for name, each in inspect.signature(creator).parameters.items()
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
        and name not in taken
        and not name.startswith("render_")
    ]
    vars(make)["__signature__"], make.__name__ = inspect.Signature([*ours, *theirs]), spec.id
    return make


def spec_of(gymnasium: Any, name: str) -> Any:
    module, _, name = name.rpartition(":")
    try:
        if module:
            importlib.import_module(module)
        specs = sorted(gymnasium.registry.values(), key=lambda each: each.version or 0)
        # In any case of letters; and with no version, the latest.
        known = {
            key.lower(): each.id for each in specs for key in (each.id.rsplit("-v", 1)[0], each.id)
        }
        return gymnasium.spec(name if name in gymnasium.registry else known.get(name.lower(), name))
    except gymnasium.error.Error as error:
        raise InputError(f"Gymnasium says: {' '.join(str(error).split())}") from None
