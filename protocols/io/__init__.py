"""Pipes, files and signals."""
