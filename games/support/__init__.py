"""What every package uses and no game implements."""
