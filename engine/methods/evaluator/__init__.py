"""`set_evaluator`: priors and values for a batch of leaves, from a function or a network."""
