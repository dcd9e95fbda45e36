"""Finds the rules that the command line or the API names. No protocol command leads here."""

import importlib.machinery
import importlib.util
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from games.base.errors import InputError, context, quote
from games.user.adapter import USER_CODE
from games.user.openspiel import OpenSpielGame
from games.user.rules import UserRules

# What running users' files has put on `sys.path`.
ADDED_FOLDERS: set[str] = set()


def load_rules(source: str) -> UserRules:
    """`openspiel:NAME`, or `path/to/rules.py:Class`."""
    if source.lower().startswith("openspiel:"):
        game = OpenSpielGame(source.partition(":")[2])
        return UserRules(game, f"openspiel:{game.name}")
    path, _, name = source.rpartition(":")
    with context(path):
        return UserRules(instantiate(Path(path), name))


def instantiate(path: Path, name: str) -> Any:
    with USER_CODE:
        module = run_file(path, f"plyout_game_{path.stem}", source_of(path))
        if not isinstance(getattr(module, name, None), type):
            raise InputError(f"it has no class {quote(name)}")
        return getattr(module, name)()


def source_of(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise InputError("no such file")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def run_file(path: Path, name: str, source: bytes) -> ModuleType:
    loader = importlib.machinery.SourceFileLoader(name, str(path))
    module = importlib.util.module_from_spec(
        importlib.machinery.ModuleSpec(name, loader, origin=str(path))
    )
    module.__file__ = str(path)
    sys.modules[name] = module
    # The file may import its neighbours, as a script can; at the end, they cannot hide Plyout's.
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
        ADDED_FOLDERS.add(folder)
    exec(loader.source_to_code(source, str(path)), module.__dict__)
    return module
