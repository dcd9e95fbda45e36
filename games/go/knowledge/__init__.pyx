"""What Plyout knows of Go beyond its rules: a prior, playouts, influence and planes."""

include "prior.pxi"
include "playout_policy.pxi"
include "influence.pxi"
include "planes.pxi"
include "katago_planes.pxi"
