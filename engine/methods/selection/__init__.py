"""`set_selection`: which move a simulation follows in the tree."""
