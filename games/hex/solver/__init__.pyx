"""Certain results in Hex: quick proofs by virtual connections, and a search for the rest."""

include "connections.pxi"
include "prover.pxi"
include "search.pxi"
