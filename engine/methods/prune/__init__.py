"""`set_prune`: which moves enter the tree."""
