"""Runs the residual networks that Plyout trains, faster than a general runtime can."""
