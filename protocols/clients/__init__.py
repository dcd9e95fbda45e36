"""The controller's side of GTP and UGI, for playing against other engines."""
