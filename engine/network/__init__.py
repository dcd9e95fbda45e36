"""Reads networks' files, and runs them: planes go in, and predictions come out."""

# Left to numpy's C code, this import would turn Ctrl-C into an ImportError, and the search go on.
import datetime  # noqa: F401

# What a network or any other evaluator may predict, in the order of its answer.
FIELDS = ("logits", "values", "quality", "length", "ownership", "score")
