"""What the rules read from `self`, a class or a module, in a form that numba can build in."""

import itertools
import random
import sys
from collections import Counter, deque
from dataclasses import fields
from enum import IntEnum
from types import FunctionType
from typing import Any

import numpy as np

from games.support.errors import InputError
from games.user.compiled.form import NUMBERS, Form, Table, is_record, table_of

# numba would leave a larger array where it is, and store its address.
MOST_BYTES = 10**6
LIBRARIES = "builtins", "math", "numpy", "_operator", "_heapq", "copy"


def is_cache_or_jit(value: object) -> bool:
    return hasattr(value, "cache_info") or hasattr(value, "py_func")


def library_of(function: Any) -> str:
    """Its module, if that is NumPy's or Python's own."""
    owner = getattr(function, "__self__", None)
    module = str(getattr(function, "__module__", None) or type(owner or function).__module__)
    top = module.partition(".")[0]
    return module if top == "numpy" or top in sys.stdlib_module_names else ""


def draws(value: object) -> bool:
    return callable(value) and library_of(value).startswith(("random", "_random", "numpy.random"))


def drawer_for(function: Any, may_draw: bool) -> object:
    """A generator's method becomes its module's function, since the search supplies the numbers."""
    if not may_draw:
        raise InputError(
            "only a simulator's moves may draw: set stochastic = True, or let player return "
            "plyout.CHANCE where the dice move"
        )
    module = np.random if library_of(function).startswith("numpy") else random
    name = {"integers": "randint"}.get(function.__name__, function.__name__)
    if name in ("seed", "default_rng") or isinstance(function, type) or not hasattr(module, name):
        raise InputError(f"{function.__name__} is not compiled; call random or np.random directly")
    return getattr(module, name)


def frozen(value: Any) -> object:
    """As numba can take it for a constant."""
    if isinstance(value, IntEnum):
        return int(value)
    if isinstance(value, int) and not -(2**63) <= value < 2**64:
        raise InputError(f"{value} does not fit in 64 bits")
    if value is None or isinstance(value, (*NUMBERS, str, np.dtype, Form, Table)):
        return value
    if isinstance(value, np.ndarray):
        if value.nbytes > MOST_BYTES:
            raise InputError(f"a constant array may have {MOST_BYTES:,} bytes; use a smaller dtype")
        return value.copy()
    if isinstance(value, list | tuple | range | set | frozenset):
        return frozen_sequence(value)
    if isinstance(value, dict):
        raise InputError("a constant dict is read only by [key], `in`, a loop, and its methods")
    if value is deque or value is itertools.product or is_tuple_class(value):
        return value
    if not callable(value) or not (library := library_of(value)):
        raise InputError(f"a {type(value).__name__} is no number, array or list; use its members")
    if value is print:
        raise InputError("to print, run the rules as Python, with PLYOUT_INTERPRET=1")
    if library.partition(".")[0] not in LIBRARIES:
        raise InputError(f"nothing from {library.lstrip('_')} is compiled; write it with loops")
    return value


def is_tuple_class(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, tuple)


def tuple_members(scope: dict[str, Any]) -> dict[str, Any]:
    """The properties and methods of its named tuples, whose names can mean nothing else."""
    classes = {*filter(is_tuple_class, scope.values())}
    uses = Counter(name for kind in (*classes, np.ndarray, list, set, int) for name in dir(kind))
    members = (member for kind in classes for member in vars(kind).items() if member[0][0] != "_")
    return {n: f for n, f in members if uses[n] == 1 and isinstance(f, property | FunctionType)}


def frozen_sequence(value: Any) -> object:
    """A short tuple stays one, unless its items are tuples of several lengths."""
    if not (isinstance(value, tuple) and is_record(value, value)) or not is_even(value):
        try:
            return table_of(value)
        except InputError:
            pass
    return tuple.__new__(type(value) if isinstance(value, tuple) else tuple, map(frozen, value))


def is_even(value: tuple[Any, ...]) -> bool:
    return hasattr(value, "_fields") or all(is_record(each, value[0]) for each in value)


def described(value: Any) -> object:
    """With all that `repr` leaves out, and with no address."""
    if isinstance(value, Form | Table):
        return [described(getattr(value, field.name)) for field in fields(value)]
    if isinstance(value, tuple):
        return described(type(value)), [*map(described, value)]
    if isinstance(value, np.ndarray | np.generic):
        return value.dtype, value.shape, value.tobytes()
    if callable(value):
        names = "__module__", "__name__", "_fields", "_field_defaults"
        return [getattr(value, name, None) for name in names]
    return value
