"""Reads the symmetries that a user's rules declare, and tries them on a random game."""

from collections.abc import Iterable
from inspect import signature
from random import Random
from typing import Any

import numpy as np

from games.base.state import CHANCE, NO_STEP, State
from games.knowledge import Planes
from games.knowledge.symmetry import Indices, Symmetry, cells_of, grid_images, symmetry
from games.support.errors import InputError, context, quote, unknown
from games.user.adapter import GUARD

MOST_CHECKED_MOVES, MOST_IMAGES = 200, 2000
# Each word's places among `grid_images`.
WORDS = {"mirror": slice(1, 2), "half-turn": slice(3, 4), "all": slice(1, None)}


def symmetries_of(game: Any, planes: Planes, start: State) -> list[Symmetry]:
    """The identity first, and each only once."""
    with GUARD:
        given: Any = getattr(game, "symmetries", ())
        if callable(given):  # one that takes a state is a helper of the rules' own
            parameters = signature(given).parameters.values()
            given = () if any(each.default is each.empty for each in parameters) else given()
        if not isinstance(given, Iterable):
            raise InputError(f"symmetries gave {quote(repr(given))}; it must be pairs, or a word")
        pairs = named(given, planes) if isinstance(given, str) else list(given)
    identity = np.arange(planes.count * planes.height * planes.width), np.arange(planes.actions)
    found = {np.concatenate(identity).tobytes(): identity}
    for index, pair in enumerate(pairs):
        with context(f"the symmetry {given!r}" if isinstance(given, str) else f"symmetry {index}"):
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise InputError("it must be a pair of index arrays, for the planes and the policy")
            cells = permutation(pair[0], identity[0], "planes")
            actions = permutation(pair[1], identity[1], "policy")
            if (key := np.concatenate([cells, actions]).tobytes()) not in found:
                check(planes, start, cells, actions)
                found[key] = cells, actions
    return list(found.values())


def named(word: str, planes: Planes) -> list[Symmetry]:
    """For actions that are cells, or else columns, with perhaps a pass at the end."""
    if word not in WORDS:
        raise unknown("symmetry", word, WORDS)
    area, actions = planes.height * planes.width, np.arange(planes.actions)
    found = []
    for image in grid_images(cells_of(planes))[WORDS[word]]:
        if area > 1 and (planes.action_planes or not planes.actions):
            found.append(symmetry(planes, image))
            continue
        moved = image.ravel() if planes.actions >= area or word != "mirror" else image[0]
        if area == 1 or planes.actions - moved.size not in (0, 1):
            raise InputError(
                f"the symmetry {word!r} needs planes of a board, and actions that are its cells"
                f"{' or its columns' * (word == 'mirror')}; give pairs of index arrays"
            )
        found.append((symmetry(planes, image)[0], np.concatenate([moved, actions[moved.size :]])))
    return found


def permutation(given: Any, identity: Indices, what: str) -> Indices:
    try:
        indices = np.ravel(given)
    except ValueError:
        raise InputError(f"its indices for the {what} have rows of unequal length") from None
    is_integer = indices.dtype.kind in "iu" or not indices.size
    if not is_integer or not np.array_equal(np.sort(indices), identity):
        raise InputError(
            f"its indices for the {what} must hold each integer below {identity.size} once"
        )
    return indices.astype(np.intp)


def check(planes: Planes, start: State, cells: Indices, actions: Indices) -> None:
    """A game has an image that can be played only if the start is its own.

    A roll has no action, so the image takes every outcome, and keeps those that agree. A simulator
    lists no outcomes, and is followed only to its first roll.
    """

    def is_image(state: State, image: State) -> bool:
        return bool(np.allclose(planes.of(state).ravel()[cells], planes.of(image).ravel()))

    def steps_in(state: State) -> dict[int, int]:
        steps = [] if state.over else state.legal_steps()
        return dict(zip(planes.actions_of(state, steps), steps, strict=True))

    def has_legal_images(state: State, image: State) -> bool:
        return {goes_to[action] for action in steps_in(state)} == steps_in(image).keys()

    if not planes.actions:
        return
    state, images, rng, goes_to = start, [start], Random(0), np.argsort(actions)
    tests = {"planes": is_image, "legal actions": has_legal_images, "rewards": have_same_rewards}
    for count in range(MOST_CHECKED_MOVES):
        if awaits_roll(state):
            images = list(filter(awaits_roll, images))
            rolls = [(image, step) for image in images for step in image.legal_steps()]
            if getattr(state, "waiting", NO_STEP) != NO_STEP or len(rolls) > MOST_IMAGES:
                return
            state = after(state, state.sample_step(rng.getrandbits(64)))
            images = [after(image, step) for image, step in rolls]
            continue
        images = [image for image in images if not awaits_roll(image)]
        for what, agrees in tests.items():
            if not (images := [image for image in images if agrees(state, image)]):
                if what == "planes" and not state.ply:
                    return
                raise InputError(f"a game and its image differ in their {what} after {count} moves")
        if state.over:
            return
        action = rng.choice(sorted(steps := steps_in(state)))
        state = after(state, steps[action])
        images = [after(image, steps_in(image)[goes_to[action]]) for image in images]


def awaits_roll(state: State) -> bool:
    return state.player == CHANCE and not state.over


def after(state: State, step: int) -> State:
    state = state.copy()
    state.advance(step)
    return state


def have_same_rewards(state: State, image: State) -> bool:
    if not (state.over and image.over):
        return True
    return bool(np.allclose(state.result().rewards, image.result().rewards))
