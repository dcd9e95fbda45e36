"""What every game implements or uses."""
