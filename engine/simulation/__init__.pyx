"""What the methods see of a search: one thread's simulation, and the budget."""

include "budget.pxi"
include "simulation.pxi"
