"""Measurements of the engine: the `plyout-arena` command."""

__all__: list[str] = []
