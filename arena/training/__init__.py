"""The two trainers: of patterns, and of networks."""
