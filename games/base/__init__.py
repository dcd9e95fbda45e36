"""What every game implements."""
