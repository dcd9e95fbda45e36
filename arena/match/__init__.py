"""Playing games, keeping them, and summing them up."""
