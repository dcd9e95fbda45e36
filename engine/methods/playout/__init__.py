"""`set_playout`: how a simulation goes on below the tree."""
