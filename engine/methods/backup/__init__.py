"""`set_backup`: how much a simulation counts."""
