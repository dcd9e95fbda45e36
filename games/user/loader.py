"""Finds the rules that the command line or the API names. No protocol command leads here."""

import importlib.machinery
import importlib.util
import sys
from pathlib import Path
from typing import Any

from games.base.errors import InputError, context, quote
from games.user.adapter import USER_CODE
from games.user.openspiel import OpenSpielGame
from games.user.rules import UserRules


def load_rules(source: str) -> UserRules:
    """`openspiel:NAME`, or `path/to/rules.py:Class`."""
    if source.lower().startswith("openspiel:"):
        game = OpenSpielGame(source.partition(":")[2])
        return UserRules(game, f"openspiel:{game.name}")
    path, _, name = source.rpartition(":")
    with context(path):
        return UserRules(instantiate(Path(path), name))


def instantiate(path: Path, name: str) -> Any:
    if not path.is_file():
        raise InputError("no such file")
    loader = importlib.machinery.SourceFileLoader(f"plyout_game_{path.stem}", str(path))
    module = importlib.util.module_from_spec(
        importlib.machinery.ModuleSpec(loader.name, loader, origin=str(path))
    )
    module.__file__ = str(path)
    sys.modules[loader.name] = module
    # The file may import its neighbours, as a script can; at the end, they cannot hide Plyout's.
    sys.path.append(str(path.resolve().parent))
    with USER_CODE:
        exec(loader.source_to_code(path.read_bytes(), str(path)), module.__dict__)
        if not isinstance(getattr(module, name, None), type):
            raise InputError(f"it has no class {quote(name)}")
        return getattr(module, name)()
