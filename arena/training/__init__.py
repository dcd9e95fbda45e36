"""Learns the weights of a game's expert from the moves of recorded games."""

PARTS = "priors", "playouts"
