"""`set_prior`: what is thought of a move before it is tried."""
