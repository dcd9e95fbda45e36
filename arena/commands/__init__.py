"""The subcommands of `plyout-arena`: each module declares its flags, and acts on them."""
