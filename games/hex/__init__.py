"""Hex, with the optional swap rule."""
