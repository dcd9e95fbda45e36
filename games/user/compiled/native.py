"""What the guards call as `_native`."""

from typing import Any

from llvmlite import binding
from numba import types
from numba.extending import intrinsic, register_jitable

from games.support.errors import InputError as InputError
from games.user.compiled.memory import call
from games.user.state import RUNTIME


def from_runtime(name: str) -> Any:
    # numba links what it compiles, though only our own copy of it is run.
    binding.add_symbol(name, RUNTIME[name])
    return intrinsic(lambda typing: (types.boolean(), lambda _, builder, *__: call(builder, name)))


is_overdue, is_too_deep = from_runtime("plyout_is_overdue"), from_runtime("plyout_is_too_deep")


@register_jitable
def checked(is_set: bool, value: Any) -> Any:
    if not is_set:
        raise RuntimeError
    return value
