"""A simulator's chance: seeds what it draws from, and tells its results apart."""

import io
import pickle
import random
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FunctionType
from typing import Any

from games.support.errors import InputError

# Held for every draw, so that a search on another thread takes nothing from a seeded one.
DRAWING = threading.RLock()
# So many real rolls are kept, so that one which no seed repeats can still be replayed.
PINNED = 1000
WATCHED = 200  # the first moves, which must be seen to leave their states as they were
OPENINGS = 8  # the initial states that are compared, to see whether they vary


class KeyWriter(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """A class or a function need not be one that could be imported."""
        if isinstance(value, random.Random) or type(value).__module__.startswith("numpy.random"):
            raise InputError(
                "a simulator's state holds a random generator, whose copies draw the same numbers, "
                "so the search would see the future; keep the generator in the rules"
            )
        is_code = isinstance(value, type | FunctionType) and value is not int
        return (int, (id(value),)) if is_code else NotImplemented


class Dice:
    def __init__(self, game: Any) -> None:
        self.own_key: Callable[[Any], object] = getattr(game, "key", lambda state: state)
        self.game, self.pinned = game, dict[tuple[int, int], Any]()
        self.watched = 0
        self.opens = False  # whether the game begins with a roll, for its initial state

    def key_of(self, situation: Any) -> int:
        """In 64 bits. The player and the moves are in it, since the tree relies on those."""
        written = io.BytesIO()
        try:
            KeyWriter(written, 5).dump((self.own_key(situation.state), situation.player))
        except (pickle.PicklingError, TypeError) as error:
            raise InputError(
                f"a simulator's states are told apart by pickle, which says: {error}; "
                "give the rules key(state), which returns plain data"
            ) from None
        return hash((written.getvalue(), frozenset(situation.steps))) % 2**64

    @contextmanager
    def watching(self, situation: Any) -> Iterator[None]:
        self.watched += 1
        key = self.key_of(situation)
        yield
        if key != self.key_of(situation):
            raise InputError("next_state has changed the state that it was given; copy it first")

    def generators(self) -> Iterator[Any]:
        """Python's, NumPy's, and those that the rules or their modules hold."""
        # Imported here, because the protocols start faster without it.
        import numpy as np

        kinds = random.Random, np.random.RandomState, np.random.Generator
        scopes = [getattr(self.game, "__dict__", {}), *map(vars, type(self.game).__mro__)]
        scopes.append(getattr(getattr(self.game, "next_state", None), "__globals__", {}))
        held = (each for scope in scopes for each in list(scope.values()))
        yield from (random, np.random)
        for each in {id(each): each for each in held if isinstance(each, kinds)}.values():
            if not isinstance(each, random.SystemRandom):
                yield each

    @contextmanager
    def seeded(self, seed: int) -> Iterator[None]:
        """Afterwards, each generator goes on as if nothing had been drawn."""
        with DRAWING:
            numbered = enumerate(self.generators())
            undoings = [reseed(each, (seed + 0x9E3779B1 * n) % 2**32) for n, each in numbered]
        try:
            yield
        finally:
            with DRAWING:
                for undo in reversed(undoings):
                    undo()

    def draw(self, make: Callable[[], Any], seed: int) -> Any:
        with DRAWING, self.seeded(seed):
            return make()

    def roll(self, make: Callable[[], Any], seed: int, line: int, is_new: bool) -> Any:
        """The real result of a seed, after the line of play with that hash."""
        with DRAWING:
            if (line, seed) not in self.pinned:
                result = self.draw(make, seed)
                if not is_new and self.key_of(self.draw(make, seed)) != self.key_of(result):
                    raise InputError(
                        "a roll cannot be repeated from its seed: the rules must draw from "
                        "random, numpy.random, or a generator that they or their module hold"
                    )
                self.pinned[line, seed] = result
                if len(self.pinned) > PINNED:
                    del self.pinned[next(iter(self.pinned))]
            return self.pinned[line, seed]


def reseed(generator: Any, seed: int) -> Callable[[], None]:
    """Returns what undoes it."""
    if not hasattr(generator, "seed"):
        bits = generator.bit_generator
        before, bits.state = bits.state, type(bits)(seed).state
        return lambda: setattr(bits, "state", before)
    is_numpy = hasattr(generator, "get_state")
    before = generator.get_state(legacy=False) if is_numpy else generator.getstate()
    generator.seed(seed)
    return lambda: (generator.set_state if is_numpy else generator.setstate)(before)
