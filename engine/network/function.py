"""`set_evaluator python`: a user's function, given by the API or named in a plug-in."""

from collections.abc import Callable
from typing import Any

from engine import plugins
from engine.network.evaluator.batch import Batch
from engine.network.evaluator.source import Source
from games.base.rules import Rules
from games.support.keys import Kind


class FunctionName(Kind):
    """It keeps its letter case. From Python, the function itself serves."""

    def read(self, text: str) -> str | None:
        return text if text.isidentifier() else None

    def parse(self, name: str, value: object) -> Any:
        if not callable(value):
            super().parse(name, value)
        return value

    def describe(self) -> str:
        return "the name of a function in a --plugin file"


def function_source(
    rules: Rules[Any], name: str | Callable[[Batch], object], mix: float, batch: int, cache: int
) -> Source:
    # Imported here for the sake of the start-up time.
    from games.support.user_files import FaultGuard

    function = plugins.find(name) if isinstance(name, str) else name
    guard = FaultGuard("it")

    def guarded(leaves: Batch) -> object:
        with guard:
            return function(leaves)

    title = getattr(function, "__name__", type(function).__name__)
    return Source(f"the evaluator {title}", guarded, mix, batch, cache, values_each=True)
