"""Copies of a Gymnasium environment that are cheap, and that do not know its future."""

import inspect
import random
from contextlib import suppress
from copy import deepcopy
from functools import lru_cache
from typing import Any

import numpy as np

from games.support.errors import InputError
from games.support.extras import require
from games.user.dice import reseed

ATOMS = {int, float, bool, str, type(None), np.int64, np.float64, type(random)}
GENERATORS = np.random.Generator, np.random.RandomState, random.Random
# Attributes that say how an environment was made.
RECIPES = ("spec", "_cached_spec", "_saved_kwargs")
# Wrappers that only watch. A copy has none, so no plan is filmed or counted.
WATCHERS = (
    "HumanRendering", "OrderEnforcing", "PassiveEnvChecker", "RecordEpisodeStatistics",
    "RecordVideo", "RenderCollection",
)  # fmt: skip
HOOKS = ("__deepcopy__", "__getstate__", "__new__", "__reduce__", "__reduce_ex__", "__setstate__")


def uncopyable(reason: str) -> InputError:
    return InputError(f"the environment cannot be copied, as planning needs: {reason}")


def comes_from(value: object, package: str) -> bool:
    return any(kind.__module__.startswith(package) for kind in type(value).__mro__)


@lru_cache(maxsize=256)
def is_plain(kind: Any) -> bool:
    """Whether to copy one is to copy its attributes."""
    scopes = [vars(each) for each in kind.__mro__[:-1]]
    return not any(scope.get(name) for scope in scopes for name in (*HOOKS, "__slots__"))


def layers_of(env: Any) -> list[Any]:
    """The environment itself, and then each wrapper around it."""
    layers = [env]
    while layers[0].unwrapped is not layers[0] and hasattr(layers[0], "env"):
        layers.insert(0, layers[0].env)
    return layers


def copy_layer(layer: Any, memo: dict[int, Any]) -> Any:
    """As deepcopy does, in a fraction of its time."""
    if id(layer) in memo or not is_plain(layer.__class__):
        return deepcopy(layer, memo)
    twin = memo[id(layer)] = object.__new__(type(layer))
    twin.__dict__ = {
        name: value if type(value) in ATOMS else deepcopy(value, memo)
        for name, value in vars(layer).items()
    }
    return twin


class Copier:
    """Holds a private copy of the user's environment, and makes further ones.

    All of them draw from `generator` in place of their `np_random`, and the search seeds that.
    Any other generator is reseeded in each copy.
    """

    def __init__(self, env: Any) -> None:
        gymnasium, layers = require("gymnasium", "gym"), layers_of(env)
        self.generator = np.random.default_rng(2**63)
        given = (vars(layer).get(name) for layer in layers for name in RECIPES)
        self.shared = [self.generator, *(each for each in given if each is not None)]
        memo = {id(each): each for each in self.shared} | self.stand_ins(layers[0])
        watchers = [getattr(gymnasium.wrappers, name, None) for name in WATCHERS]
        for layer in layers:
            if type(layer) in watchers:
                memo[id(layer)] = self.env
            else:
                self.env: Any = private_copy(layer, layers, memo)
        if self.env.unwrapped.render_mode == "human":
            self.env.unwrapped.render_mode = None
        self.spaces = [each for each in memo.values() if isinstance(each, gymnasium.Space)]
        self.shared += self.spaces
        self.take_over_draws(self.env)

    def stand_ins(self, base: Any) -> dict[int, Any]:
        """For its generator and its window; and for toy_text's table, one that all copies share."""
        memo: dict[int, Any] = {}
        for name, value in vars(base).items():
            if comes_from(value[0] if type(value) is list and value else value, "pygame"):
                memo[id(value)] = None
            elif name == "_np_random" and value is not None:
                memo[id(value)] = self.generator
            elif name == "P" and comes_from(base, "gymnasium.envs.toy_text"):
                table = {s: {a: list(row[a]) for a in row} for s, row in value.items()}
                self.shared.append(memo.setdefault(id(value), table))
        return memo

    def take_over_draws(self, env: Any) -> None:
        for each in (env.unwrapped, *self.spaces):
            each._np_random = self.generator

    def copy(self, env: Any, reseeds: bool = True) -> Any:
        memo, held = {id(each): each for each in self.shared}, list[Any]()
        for layer in layers_of(env):
            twin = copy_layer(layer, memo)
            if not is_plain(layer.__class__):  # it may not have used the memo
                twin.unwrapped._np_random = self.generator
                held += vars(twin).values()
        for each in (*memo.values(), *held) if reseeds else ():
            if isinstance(each, GENERATORS) and each is not self.generator:
                reseed(each, random.getrandbits(32))
        return twin


def private_copy(layer: Any, layers: list[Any], memo: dict[int, Any]) -> Any:
    """One that shares nothing with the user's, even if its own way of copying does."""
    kind = layer.__class__
    if kind.__getstate__.__qualname__.startswith("EzPickle") and not hasattr(kind, "__deepcopy__"):
        raise uncopyable(f"{kind.__name__} is an EzPickle, whose copy starts afresh")
    for name, value in vars(layer).items():
        if is_plain(kind) and inspect.isfunction(value) and reads_any(value, layers):
            raise uncopyable(f"{kind.__name__}.{name} is a function that reads the original")
    try:
        twin = copy_layer(layer, memo)
    except Exception as error:
        raise uncopyable(f"deepcopy says {' '.join(str(error).split())}") from None
    if twin is layer:
        raise uncopyable(f"the copy of a {kind.__name__} is the original")
    for name, value in vars(layer).items():
        if vars(twin).get(name) is value:
            with suppress(TypeError):  # such as a lock, which it means to share
                vars(twin)[name] = deepcopy(value, memo)
    return twin


def reads_any(function: Any, layers: list[Any]) -> bool:
    """Copies share their functions, and so all that those refer to. Spaces do not change."""
    used = {name for name in function.__code__.co_names for each in layers if hasattr(each, name)}
    only_spaces = {name.endswith("_space") for name in used - {"env", "unwrapped"}} == {True}
    if only_spaces or str(function.__module__).startswith("gymnasium."):
        return False
    nonlocals, module_level, *_ = inspect.getclosurevars(function)
    known = (*nonlocals.values(), *module_level.values(), *(function.__defaults__ or ()))
    return any(each is layer for each in known for layer in layers)
