"""Rules, notation and fast playouts, one folder or module for each game."""

from games.errors import InputError

__all__ = ["InputError"]
