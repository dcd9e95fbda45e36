"""File names as people type them."""

import os
from pathlib import Path


def path_of(name: str | os.PathLike[str]) -> Path:
    """With `~` expanded, since a GUI starts an engine, and sends it commands, without a shell."""
    return Path(os.path.expanduser(name))  # noqa: PTH111 (Path's own raises for an unknown user)
