"""What Plyout knows of Go beyond its rules: a prior, playouts, influence and planes."""
