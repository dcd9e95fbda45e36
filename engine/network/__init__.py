"""Reads networks' files, and runs them: planes go in, and predictions come out."""

# What a network or any other evaluator may predict, in the order of its answer.
FIELDS = ("logits", "values", "quality", "length", "ownership", "score")
