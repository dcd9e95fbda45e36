"""A one-player search for a key among holes."""
