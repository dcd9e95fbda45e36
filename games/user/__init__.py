"""Games whose rules are written in Python, and OpenSpiel's through the same door."""
