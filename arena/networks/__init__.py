"""Training a network: games, fitting, export and a match, round after round."""
