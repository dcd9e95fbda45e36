"""What was written against a release, or stored by one, keeps working.

Everything in `stored/` was made by commit 23cf87e, and is never edited. `surface.py` wrote
`surface.json`, `dialogues.json` and `visits.json` there.
"""
