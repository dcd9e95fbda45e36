"""The look of every built-in game, by name."""

from pkgutil import resolve_name
from typing import Any

from games.base.rules import Rules
from games.drawing.look import Look
from games.registry import GAMES


def look_of(rules: Rules[Any]) -> Look:
    """`GoLook` in `look.py` goes with `GoRules` in `rules.py`. Other games are shown as text."""
    if rules.name in GAMES:
        name = GAMES[rules.name].replace(".rules:", ".look:").removesuffix("Rules") + "Look"
        try:
            look: Look = resolve_name(name)(rules)
            return look
        except ModuleNotFoundError as error:
            if error.name != name.partition(":")[0]:
                raise
    return Look(rules)
