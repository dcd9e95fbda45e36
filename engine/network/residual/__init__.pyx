"""Runs the residual networks that Plyout trains, faster than a general runtime can."""

include "convolution.pxi"
include "tower.pxi"
include "loops.pxi"
