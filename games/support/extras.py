"""Imports what an optional extra provides, or says in one line how to get it."""

import importlib
from types import ModuleType

from games.support.errors import InputError


def require(module: str, extra: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            f"{module} is missing: install Plyout's [{extra}] extra, "
            f"with `pip install '.[{extra}]'` in its source folder"
        ) from None
