"""Packs a program's functions and objects for the workers, with digests of what they do.

A pickle's own bytes will not serve as the digest: they hold addresses, the order of sets and the
names of a notebook's cells, all of which differ from one process to the next.
"""

import dis
import hashlib
import io
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle

from arena.match.identity import code_files
from arena.match.user_code import Parcel
from games.support.errors import InputError
from games.support.shadows import LAYERS

CODE_FIELDS = (
    "co_code", "co_consts", "co_names", "co_varnames", "co_freevars", "co_cellvars", "co_flags",
    "co_argcount", "co_posonlyargcount", "co_kwonlyargcount", "co_exceptiontable",
)  # fmt: skip
BOOKKEEPING = (
    "__dict__",
    "__weakref__",
    "__doc__",
    "__slotnames__",
    "__firstlineno__",
    "_abc_impl",
)
INSTALLED = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]


class Digester(cloudpickle.Pickler):  # type: ignore[misc]
    """Pickles without what is accidental. Nothing reads the result back."""

    def __init__(self, modules: set[str]) -> None:
        self.output, self.modules = io.BytesIO(), modules
        super().__init__(self.output, protocol=5)

    def digest(self, value: object) -> str:
        self.dump(value)
        return hashlib.sha256(self.output.getvalue()).hexdigest()[:16]

    def persistent_id(self, value: Any) -> object:
        if type(value) is str:
            # Pickle would tell two equal strings from one string twice.
            return value.encode(errors="surrogatepass")
        if type(value) in (set, frozenset):
            return [type(value), *sorted(Digester(self.modules).digest(each) for each in value)]
        if isinstance(value, CodeType):
            steps = dis.get_instructions(value)
            self.modules.update(step.argval for step in steps if step.opname == "IMPORT_NAME")
            return [getattr(value, name) for name in CODE_FIELDS]
        if (torch := sys.modules.get("torch")) and torch.is_tensor(value):
            return [str(value.dtype), value.detach().cpu().double().numpy()]
        return None

    def reducer_override(self, value: Any) -> Any:
        reduced = super().reducer_override(value)
        if isinstance(value, ModuleType):
            self.modules.add(value.__name__)
        elif isinstance(value, type | FunctionType) and reduced is NotImplemented:
            self.modules.add(value.__module__)
        elif isinstance(value, type) and len(reduced) > 2:
            members = sorted(item for item in vars(value).items() if item[0] not in BOOKKEEPING)
            return str, (value.__qualname__,), (value.__bases__, members)
        return reduced


def file_of(module: str) -> Path | None:
    """A function that imports a module may not have been called yet."""
    try:
        file = sys.modules[module].__file__ if module in sys.modules else find_spec(module).origin  # type: ignore[union-attr]
    except (AttributeError, ImportError, ValueError):
        return None
    return Path(file) if file and Path(file).is_file() else None


def files_of(modules: set[str]) -> dict[str, str]:
    """A worker imports these itself. Those that the user may edit are part of the code."""
    parts: dict[str, str] = {}
    for name in sorted(modules):
        file, top = file_of(name), name.partition(".")[0]
        if file and top not in LAYERS and not any(map(file.is_relative_to, INSTALLED)):
            folder = f"{file.parent.name}/" * ("." in name or file.stem == "__init__")
            parts |= {folder + each: digest for each, digest in code_files(file).items()}
    return parts


def pack(value: object, code: dict[str, object]) -> Parcel:
    """`code` names the parts of the value that no setting's text describes."""
    for name, module in list(sys.modules.items()):
        if name.startswith(("plyout_game_", "plyout_plugin_")):
            # It was run from a path, and cannot be imported by this name.
            cloudpickle.register_pickle_by_value(module)
    modules = set[str]()
    try:
        parts = {name: Digester(modules).digest(each) for name, each in code.items()}
        return Parcel(cloudpickle.dumps(value), parts | files_of(modules))
    except Exception as error:
        raise InputError(
            f"{' or '.join(code)} cannot be sent to the processes that play: {error}. "
            "Define it in a module that they can import"
        ) from error
