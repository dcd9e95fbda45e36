"""Finds the rules that the command line or the API names. No protocol command leads here."""

import sys
from pathlib import Path
from typing import Any

from games.support.errors import InputError, context, quote
from games.support.keys import Values
from games.support.paths import path_of
from games.support.user_files import run_file, source_of
from games.user import openspiel
from games.user.adapter import GUARD
from games.user.options import Constructor
from games.user.rules import UserRules


class LoadedRules(UserRules):
    """Those of a class, which can be called again with other options."""

    def __init__(self, constructor: Constructor, source: str, options: Values, name: str) -> None:
        with GUARD:
            game = constructor(options)
        super().__init__(game, name, source)
        self.constructor, self.keys = constructor, tuple(constructor.keys)
        self.options = dict(options)

    def with_options(self, options: Values) -> UserRules:
        options = self.constructor.changed(self.options, options)
        if options == self.options:
            return self
        return LoadedRules(self.constructor, self.source, options, self.name)


def load_rules(source: str, options: Values) -> UserRules:
    """`openspiel:NAME`, `gym:ID`, or `path/to/rules.py:Class`."""
    if source.lower().startswith("openspiel:"):
        if options:
            raise InputError("OpenSpiel's options go in brackets: openspiel:connect_four(rows=5)")
        return openspiel.OpenSpielRules(source)
    if source.lower().startswith("gym:"):
        return made_by(environment_maker(source[4:]), source, options, source.lower())
    path, _, name = source.rpartition(":")
    with context(path):
        file = path_of(path)
        found = class_in(file, name)
        maker = environment_maker(found) if is_environment(found) else found
        return made_by(
            maker, f"{file.absolute()}:{name}", options, f"python:{found.__name__.lower()}"
        )


def made_by(maker: Any, source: str, options: Values, name: str) -> UserRules:
    constructor = Constructor(maker)
    return LoadedRules(
        constructor, source, constructor.changed(constructor.defaults, options), name
    )


def rules_of(game: Any, options: Values) -> UserRules:
    """Of an object: rules, or a Gymnasium environment."""
    if not is_environment(type(game)):
        return UserRules(game).with_options(options)
    from games.user.gym import of_instance

    return UserRules(of_instance(game, options))


def is_environment(kind: type) -> bool:
    """Rules of our own kind may be an environment as well."""
    if hasattr(kind, "initial_state") or not (gymnasium := sys.modules.get("gymnasium")):
        return False
    return issubclass(kind, gymnasium.Env | gymnasium.vector.VectorEnv)


def environment_maker(source: str | type) -> Any:
    # Imported here, because the protocols start faster without numpy.
    from games.user.gym import maker_of

    return maker_of(source)


def class_in(path: Path, name: str) -> type:
    with GUARD:
        found = getattr(run_file(path, f"plyout_game_{path.stem}", source_of(path)), name, None)
    if not isinstance(found, type):
        raise InputError(f"it has no class {quote(name)}")
    return found
