"""Shows a search's warnings to someone at a command line, who has no use for a source line."""

import sys
import warnings
from contextlib import suppress
from functools import cache
from typing import Any

from games.support.errors import SearchWarning


@cache
def warn(program: str, note: str) -> None:
    """Once, however many searches or matches give the same cause."""
    with suppress(OSError):
        print(f"{program}: warning: {note}", file=sys.stderr, flush=True)


@cache
def show_warnings_plainly(program: str) -> None:
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **keys: Any) -> None:
        if issubclass(category, SearchWarning):
            warn(program, " ".join(str(message).split()))
        else:
            usual(message, category, *place, **keys)

    warnings.showwarning = show
