"""The loop, its threads, and the report of what they found."""
