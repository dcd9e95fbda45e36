"""The Universal Game Interface, for every game."""
