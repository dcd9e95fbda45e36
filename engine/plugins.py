"""A user's functions, by name. `--plugin` loads their files; no protocol command does."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from pathlib import Path
from types import ModuleType
from typing import Any

from games.support.errors import InputError, context, quote, unknown
from games.support.paths import path_of

Function = Callable[..., Any]


@dataclass(frozen=True, eq=False)
class Plugin:
    path: Path
    source: bytes  # as it was run
    functions: dict[str, Function]


LOADED: dict[Path, Plugin] = {}
# A cluster's worker serves several runs, each with its own plug-ins.
BORROWED: ContextVar[dict[Path, Plugin]] = ContextVar("plugins")
NUMBERS = count(1)


def load(path: str) -> None:
    """Run a file, unless it has been run as it now is, and offer its functions to `find`."""
    plugin = read(path)
    BORROWED.get(LOADED)[plugin.path] = plugin


def active() -> tuple[Plugin, ...]:
    return tuple(BORROWED.get(LOADED).values())


def loaded() -> list[Path]:
    return [plugin.path for plugin in active()]


@contextmanager
def only(paths: Iterable[str]) -> Iterator[None]:
    """For a while, this thread has these plug-ins and no others."""
    token = BORROWED.set({plugin.path: plugin for plugin in map(read, paths)})
    try:
        yield
    finally:
        BORROWED.reset(token)


def find(name: str) -> Function:
    """Letter case matters only between names that differ in nothing else."""
    if not active():
        raise InputError(f"there is no function {quote(name)}; --plugin FILE.py loads functions")
    offered = [(each, plugin) for plugin in active() for each in plugin.functions]
    found = [(each, plugin) for each, plugin in offered if each == name] or [
        (each, plugin) for each, plugin in offered if each.lower() == name.lower()
    ]
    if not found:
        raise unknown("function", name, dict(offered))
    if len(found) > 1:
        places = " or ".join(f"{each} in {plugin.path}" for each, plugin in found)
        raise InputError(f"{quote(name)} could be {places}")
    return found[0][1].functions[found[0][0]]


def read(path: str) -> Plugin:
    # Imported here and below, for the sake of the start-up time.
    from games.support.user_files import source_of

    with context(path):
        source = source_of(path_of(path))
        return run(path_of(path).resolve(), source)


@lru_cache(maxsize=32)
def run(path: Path, source: bytes) -> Plugin:
    import symtable

    from games.support.user_files import FaultGuard, run_file

    with FaultGuard("the plug-in"):
        module = run_file(path, f"plyout_plugin_{next(NUMBERS)}", source)
        symbols = symtable.symtable(source, str(path), "exec").get_symbols()  # type: ignore[arg-type]
        names = [each.get_name() for each in symbols if each.is_assigned()]
        values = {name: vars(module).get(name) for name in names if not name.startswith("_")}
        functions = {
            name: value
            for name, value in values.items()
            if callable(value) and not isinstance(value, type) and not is_imported(value, module)
        }
    return Plugin(path, source, functions)


def is_imported(value: object, plugin: ModuleType) -> bool:
    """As after `run = os.system`, which must not let a protocol command call that."""
    home = sys.modules.get(getattr(value, "__module__", None) or "", plugin)
    return home is not plugin and any(each is value for each in list(vars(home).values()))
