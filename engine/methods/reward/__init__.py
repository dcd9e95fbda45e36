"""`set_reward`: what a simulation's outcome is worth."""
