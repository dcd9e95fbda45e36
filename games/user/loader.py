"""Finds the rules that the command line or the API names. No protocol command leads here."""

from pathlib import Path
from typing import Any

from games.support.errors import InputError, context, quote
from games.support.paths import path_of
from games.support.user_files import run_file, source_of
from games.user.adapter import GUARD
from games.user.openspiel import OpenSpielGame
from games.user.rules import UserRules


def load_rules(source: str) -> UserRules:
    """`openspiel:NAME`, or `path/to/rules.py:Class`."""
    if source.lower().startswith("openspiel:"):
        game = OpenSpielGame(source.partition(":")[2])
        rules = UserRules(game, f"openspiel:{game.name}", source, trusted=True)
        rules.exact_names, rules.algebraic = True, game.is_chess
        return rules
    path, _, name = source.rpartition(":")
    with context(path):
        file = path_of(path)
        return UserRules(instantiate(file, name), source=f"{file.absolute()}:{name}")


def instantiate(path: Path, name: str) -> Any:
    with GUARD:
        module = run_file(path, f"plyout_game_{path.stem}", source_of(path))
        if not isinstance(getattr(module, name, None), type):
            raise InputError(f"it has no class {quote(name)}")
        return getattr(module, name)()
