"""The end of a game of Go: when to pass, which stones are dead, and the count."""

include "ownership.pxi"
include "life.pxi"
