"""What `best` changes where it has a network, and the settings that make it do without."""

from collections.abc import Container, Mapping
from typing import Any

from games.base.keys import BUILT_IN
from games.base.rules import Rules

# With no playouts, nothing else would make one game differ from the next.
WITH_EVALUATOR = {"search.variety": 0.1}
WITH_NETWORK = {"selection": "puct", "evaluator": "net", "search.expand": 1, **WITH_EVALUATOR}
# The selections that use a network's priors.
GUIDED = "puct", "gumbel"


def without_groups(preset: Mapping[str, Any], groups: Container[str]) -> dict[str, Any]:
    """A method's keys go with it."""
    return {path: each for path, each in preset.items() if path.partition(".")[0] not in groups}


def with_network(preset: Mapping[str, Any], rules: Rules[Any]) -> dict[str, Any]:
    blend = WITH_NETWORK | dict(rules.network)
    return without_groups(preset, blend) | blend


def has_own_evaluator(changes: Mapping[str, Any]) -> bool:
    """A function, or another network than the built-in one."""
    file = changes.get("evaluator.file", BUILT_IN)
    return changes.get("evaluator") == "python" or file != BUILT_IN


def at_odds(changes: Mapping[str, Any]) -> str:
    """A group whose method a network would leave with nothing to do, if there is one."""
    if changes.get("selection", GUIDED[0]) not in GUIDED:
        return "selection"
    if changes.get("reward") == "immediate":
        return "reward"
    leaves = changes.get("parallel") == "leaf" and changes.get("parallel.threads", 1) > 1
    return "parallel" if leaves else ""
