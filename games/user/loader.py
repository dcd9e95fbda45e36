"""Finds the rules that the command line or the API names. No protocol command leads here."""

from pathlib import Path
from typing import Any

from games.base.errors import InputError, context, quote
from games.base.user_code import run_file, source_of
from games.user.adapter import USER_CODE
from games.user.openspiel import OpenSpielGame
from games.user.rules import UserRules


def load_rules(source: str) -> UserRules:
    """`openspiel:NAME`, or `path/to/rules.py:Class`."""
    if source.lower().startswith("openspiel:"):
        game = OpenSpielGame(source.partition(":")[2])
        return UserRules(game, f"openspiel:{game.name}", source, trusted=True)
    path, _, name = source.rpartition(":")
    with context(path):
        return UserRules(instantiate(Path(path), name), source=f"{Path(path).absolute()}:{name}")


def instantiate(path: Path, name: str) -> Any:
    with USER_CODE:
        module = run_file(path, f"plyout_game_{path.stem}", source_of(path))
        if not isinstance(getattr(module, name, None), type):
            raise InputError(f"it has no class {quote(name)}")
        return getattr(module, name)()
