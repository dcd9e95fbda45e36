"""The table of every setting, and their current values."""
