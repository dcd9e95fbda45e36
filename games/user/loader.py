"""Finds the rules that the command line or the API names. No protocol command leads here."""

from pathlib import Path

from games.support.errors import InputError, context, quote
from games.support.keys import Values
from games.support.paths import path_of
from games.support.user_files import run_file, source_of
from games.user.adapter import GUARD
from games.user.openspiel import OpenSpielGame
from games.user.options import Constructor
from games.user.rules import UserRules


class LoadedRules(UserRules):
    """Those of a class, which can be called again with other options."""

    def __init__(self, constructor: Constructor, source: str, options: Values) -> None:
        with GUARD:
            game = constructor(options)
        super().__init__(game, source=source)
        self.constructor, self.keys = constructor, tuple(constructor.keys)
        self.options = dict(options)

    def with_options(self, options: Values) -> UserRules:
        options = self.constructor.changed(self.options, options)
        if options == self.options:
            return self
        return LoadedRules(self.constructor, self.source, options)


def load_rules(source: str, options: Values) -> UserRules:
    """`openspiel:NAME`, or `path/to/rules.py:Class`."""
    if source.lower().startswith("openspiel:"):
        if options:
            raise InputError("OpenSpiel's options go in brackets: openspiel:connect_four(rows=5)")
        game = OpenSpielGame(source.partition(":")[2])
        rules = UserRules(game, f"openspiel:{game.name}", source, trusted=True)
        rules.exact_names, rules.algebraic = True, game.is_chess
        return rules
    path, _, name = source.rpartition(":")
    with context(path):
        file = path_of(path)
        constructor = Constructor(class_in(file, name))
        options = constructor.changed(constructor.defaults, options)
        return LoadedRules(constructor, f"{file.absolute()}:{name}", options)


def class_in(path: Path, name: str) -> type:
    with GUARD:
        found = getattr(run_file(path, f"plyout_game_{path.stem}", source_of(path)), name, None)
    if not isinstance(found, type):
        raise InputError(f"it has no class {quote(name)}")
    return found
