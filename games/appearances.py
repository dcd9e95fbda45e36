"""The appearance of every built-in game, by name."""

from pkgutil import resolve_name
from typing import Any

from games.base.rules import Rules
from games.drawing.appearance import Appearance
from games.registry import GAMES


def appearance_of(rules: Rules[Any]) -> Appearance:
    """`GoAppearance` in `appearance.py` goes with `GoRules`, and a user's rules bring their own.
    A game that has none is shown as text."""
    if rules.name in GAMES:
        name = (
            GAMES[rules.name].replace(".rules:", ".appearance:").removesuffix("Rules")
            + "Appearance"
        )
        try:
            appearance: Appearance = resolve_name(name)(rules)
            return appearance
        except ModuleNotFoundError as error:
            if error.name != name.partition(":")[0]:
                raise
    return getattr(rules, "appearance", None) or Appearance(rules)
