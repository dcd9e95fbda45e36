"""Rules, notation and fast playouts, one folder or module for each game."""

from games.api import Game, make
from games.base.state import CHANCE
from games.support.errors import InputError
from games.user.compiled import compiled
from games.user.protocol import GameRules

__all__ = ["CHANCE", "Game", "GameRules", "InputError", "compiled", "make"]
