"""Measuring speed, side by side with a baseline."""
