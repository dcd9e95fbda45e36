"""Plyout's Python API. It only hands on the names of the packages below it."""

from pathlib import Path as _Path
from runpy import run_path as _run_path

_run_path(str(_Path(__file__).parents[1] / "games/support/shadows.py"))["check"](__name__)

from typing import TYPE_CHECKING

from engine import Analysis, Batch, Engine, TreeNode, __version__
from games import CHANCE, Game, GameRules, InputError, compiled, make
from games.support.errors import SearchWarning

__all__ = [
    "CHANCE", "Analysis", "Batch", "Engine", "Game", "GameRules", "InputError", "MatchResult",
    "SearchWarning", "TreeNode", "__version__", "compiled", "make", "match",
]  # fmt: skip

if TYPE_CHECKING:
    from arena.api import MatchResult, match
else:

    def __getattr__(name: str) -> object:
        """The arena takes longer to import than all the rest, so it waits until it is wanted."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from arena import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__} - {"TYPE_CHECKING"})
