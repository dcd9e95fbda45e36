"""Says so when a user's own games.py, say, would be imported in place of Plyout's package.

The packages above `games` run this file by its path, since its name may be the one that is hidden.
"""

import sys
from importlib.util import find_spec
from pathlib import Path

LAYERS = ("games", "engine", "protocols", "arena", "plyout")


def found_as(name: str) -> str | None:
    """The file or folder that importing a name gives, without running it."""
    spec = getattr(sys.modules[name], "__spec__", None) if name in sys.modules else find_spec(name)
    if spec is None:
        return None
    return spec.origin or next(iter(spec.submodule_search_locations or ()), None)


def check(package: str) -> None:
    """Raise ImportError unless every package below this one is Plyout's."""
    root = Path(__file__).parents[2]
    for name in LAYERS[: LAYERS.index(package)]:
        found = found_as(name)
        if found and Path(found).resolve() != (root / name / "__init__.py").resolve():
            place = found.removesuffix("__init__.py").rstrip("/\\")
            raise ImportError(
                f"{place} hides Plyout's own package `{name}`: "
                "rename it, or run from another folder",
                name=name,
            )
