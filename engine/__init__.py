"""The Monte-Carlo tree search. It works on any game, and names none."""

from pathlib import Path as _Path
from runpy import run_path as _run_path

_run_path(str(_Path(__file__).parents[1] / "games/support/shadows.py"))["check"](__name__)

from engine.api import Analysis, Engine
from engine.network.evaluator.batch import Batch
from engine.tree.outline import TreeNode
from engine.version import VERSION as __version__

__all__ = ["Analysis", "Batch", "Engine", "TreeNode", "__version__"]
