"""Plans of many matches: sweeps, tuning and studies."""
