"""The Monte-Carlo tree search. It works on any game, and names none."""

from engine.api import Analysis, Engine
from engine.version import VERSION as __version__

__all__ = ["Analysis", "Engine", "__version__"]
