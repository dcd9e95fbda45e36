"""Learns the weights of a game's prior and playout policy from the moves of recorded games."""

PARTS = "priors", "playouts"
