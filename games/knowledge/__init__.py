"""The interfaces for what a game may know beyond its rules. `catalog` lists them."""
