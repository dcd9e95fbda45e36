"""The commands that GTP and UGI share."""
