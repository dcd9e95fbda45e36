"""Pentalath: five in a line, with captures."""
