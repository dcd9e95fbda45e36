"""Every built-in game, by name. A game's modules are imported only when it is wanted."""

from pkgutil import resolve_name
from typing import Any

from games.base.rules import Rules
from games.support.errors import unknown
from games.support.keys import Values

GAMES = {
    "go": "games.go.rules:GoRules",
    "hex": "games.hex.rules:HexRules",
    "amazons": "games.amazons.rules:AmazonsRules",
    "breakthrough": "games.breakthrough.rules:BreakthroughRules",
    "cannon": "games.cannon.rules:CannonRules",
    "checkers": "games.checkers.rules:CheckersRules",
    "chinese-checkers": "games.chinese_checkers.rules:ChineseCheckersRules",
    "pentalath": "games.pentalath.rules:PentalathRules",
    "tictactoe": "games.tictactoe.rules:TicTacToeRules",
    "gridworld": "games.gridworld.rules:GridWorldRules",
}
# Names for a game under certain options.
VARIANTS = {"gomoku": ("tictactoe", {"size": "15", "line": "5"})}


def resolve_variant(name: str, options: Values) -> tuple[str, dict[str, Any]]:
    game, defaults = VARIANTS.get(name, (name, {}))
    return game, {**defaults, **options}


def make_rules(name: str, options: Values) -> Rules[Any]:
    name, options = resolve_variant(name, options)
    if name not in GAMES:
        raise unknown("game", name, [*GAMES, *VARIANTS])
    rules: Rules[Any] = resolve_name(GAMES[name])(options)
    return rules


def make_or_load_rules(source: str, options: Values) -> Rules[Any]:
    """Also a user's game, which runs their code: only for the command line and the API."""
    if ":" not in source:
        return make_rules(source.lower(), options)
    from games.user.loader import load_rules

    return load_rules(source, options)
