"""Chinese checkers for two, with six pieces each."""
