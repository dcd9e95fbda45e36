"""Finding the worst moves of a recorded game."""
