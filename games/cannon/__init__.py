"""Cannon."""
