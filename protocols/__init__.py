"""The text protocols, GTP and UGI, and the `plyout` command."""

from pathlib import Path as _Path
from runpy import run_path as _run_path

_run_path(str(_Path(__file__).parents[1] / "games/support/shadows.py"))["check"](__name__)

__all__: list[str] = []
