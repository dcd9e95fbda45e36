"""What Plyout knows of Hex beyond its rules: a prior, playouts, inferior moves and planes."""
