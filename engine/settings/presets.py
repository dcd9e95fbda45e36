"""The presets, as data. "reward" names a group's methods, and "reward.a" holds one of their keys.

The table's defaults are `plain`. A game's rules carry its own part of the others.
"""

from collections.abc import Mapping
from typing import Any

from engine.network.network import can_run_built_in
from games.base.rules import Rules

PRESETS = ("best", "classic", "plain")

STRONG = {"search.solver": True, "search.reuse": True, "search.early": True, "search.resign": 0.05}
# With no playouts, nothing but variety would make one game differ from the next.
FUNCTION = {"search.variety": 0.1}
NETWORK = {"selection": "puct", "evaluator": "net", "search.expand": 1, **FUNCTION}


def overlaid(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """A layer that names a group's methods starts their keys afresh."""
    values: dict[str, Any] = {}
    for layer in layers:
        values = {path: each for path, each in values.items() if group_of(path) not in layer}
        values |= layer
    return values


def group_of(path: str) -> str:
    return path.partition(".")[0]


def preset_values(preset: str, rules: Rules[Any], evaluator: str | None) -> dict[str, Any]:
    """`evaluator` is the one that the user has named, if any."""
    if preset != "best":
        return overlaid(STRONG, rules.classic) if preset == "classic" else {}
    has_network = rules.network and rules.suits_network and can_run_built_in()
    columns = {"net": (NETWORK, rules.network), "python": (FUNCTION,), "none": ()}
    column = columns[evaluator or ("net" if has_network else "none")]
    return overlaid(STRONG, rules.classic, rules.best, *column)
