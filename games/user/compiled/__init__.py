"""Rules in Python at compiled speed.

`translation` rewrites the methods as plain functions, which `compiler` hands to numba together
with the `entries` that the search calls. `machine_code` links the result and keeps it on disk, and
`kernel` puts these together. numba is imported only with `compiler`, so a cached game starts soon.
"""

import os
import warnings
from contextlib import suppress
from types import FunctionType
from typing import Any, TypeVar

from games.support.errors import SearchWarning, check_type
from games.support.extras import require
from games.user.adapter import Adapter
from games.user.compiled.source import NoSource, source_of

C = TypeVar("C", bound=type)


def compiled(rules: C) -> C:
    """Marks a class of rules, and its subclasses, to be compiled when a game is made of them."""
    check_type("what @compiled is put on", rules, type, "a class")
    for member in vars(rules).values():
        if isinstance(member, FunctionType):
            with suppress(NoSource):
                source_of(member)
    rules.plyout_compiled = True  # type: ignore[attr-defined]
    return rules


def adapter_for(game: Any, trusted: bool) -> Adapter:
    plain = Adapter(game, trusted)
    if getattr(type(game), "plyout_compiled", False) and os.environ.get("PLYOUT_INTERPRET") != "1":
        require("llvmlite", "compiled")
        from games.user.compiled.kernel import Kernel

        try:
            return Kernel(plain)
        except NoSource as error:
            warnings.warn(f"the rules run as Python: {error}", SearchWarning, stacklevel=4)
    return plain
