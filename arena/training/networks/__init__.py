"""Training a network: games, fitting, export and a match, round after round."""

# A new network's size.
BLOCKS, CHANNELS = 4, 32
