"""Every built-in game, by name."""

from typing import Any

from games.errors import unknown
from games.go.rules import GoRules
from games.hex.rules import HexRules
from games.keys import Values
from games.rules import Rules

GAMES: dict[str, type[Rules[Any]]] = {
    rules.name: rules
    for rules in (
        GoRules,
        HexRules,
    )
}


def make_rules(name: str, options: Values) -> Rules[Any]:
    if name not in GAMES:
        raise unknown("game", name, GAMES)
    return GAMES[name](options)
