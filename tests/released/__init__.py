"""What was written against a release, or stored by one, keeps working.

Everything in `stored/` was made by commit 23cf87e, and everything in `f782641/` by that commit.
Neither is ever edited. `surface.py` wrote `surface.json`.
"""
