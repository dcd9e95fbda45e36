"""Reads neural networks, and runs them on whatever suits the machine."""
