"""What Plyout knows of Hex beyond its rules: a prior, playouts, inferior moves and planes."""

include "prior.pxi"
include "playout_policy.pxi"
include "pruning.pxi"
include "planes.pxi"
