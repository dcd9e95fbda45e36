"""The GTP commands, by subject. `frontend` gathers each module's `handlers`."""
