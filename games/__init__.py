"""Rules, notation and fast playouts, one folder or module for each game."""

from games.api import Game, make
from games.errors import InputError

__all__ = ["Game", "InputError", "make"]
